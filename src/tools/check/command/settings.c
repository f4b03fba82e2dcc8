#include "check/command/settings.h"

#include "check/command/client.h"
#include "check/explore/search.h"
#include "support/cli.h"

#include <stdlib.h>
#include <string.h>

static const char usage[] = "[OPTION]... PROGRAM.c...\n"
                            "[OPTION]... --lock NAME | --barrier NAME | --lock-file FILE\n"
                            "[OPTION]... TEST.litmus...";

static const char summary[] =
    "Explores every execution of a small concurrent C or C++ program under a memory model, and\n"
    "finds failed assertions, data races, use after free and hangs. It also decides\n"
    "litmus tests in herd's format, for AArch64, ARM, POWER, RISC-V and x86.";

static const char epilogue[] = "Examples:\n"
                               "  plsync-check --model tso program.c\n"
                               "  plsync-check --model all --graph fault.dot program.c\n"
                               "  plsync-check --outcomes program.c\n"
                               "  plsync-check --port --model armv8,power program.c\n"
                               "  plsync-check MP.litmus\n"
                               "  plsync-check --lock mcs --threads 3\n"
                               "  plsync-check --threads 2 --lock-file mylock.c\n"
                               "  plsync-check --labels pl3 program.c\n"
                               "  plsync-check --weaken --lock ticket\n"
                               "\n"
                               "Exit status: 0 a complete search found nothing, 1 a fault, 2 bad "
                               "usage or a program that does\n"
                               "not compile or is not supported, 3 a limit was reached first.";

static void choose_models(settings_t *settings, const cli_strings *names)
{
    cli_strings known = {0};
    for (size_t i = 0; i < MEMORY_MODEL_COUNT; i++)
        cli_strings_add(&known, memory_models[i]->name);
    cli_strings_add(&known, "all");
    cli_strings_add(&known, "every");
    for (size_t i = 0; i < names->count; i++)
        cli_lookup("model", names->items[i], &known);
    bool all = cli_strings_contain(names, "all"), every = cli_strings_contain(names, "every");
    for (size_t i = 0; i < MEMORY_MODEL_COUNT; i++) {
        if (every || all || cli_strings_contain(names, memory_models[i]->name))
            settings->models[settings->model_count++] = memory_models[i];
        all &= memory_models[i] != &rc11_model;
    }
    if (settings->model_count == 0)
        settings->models[settings->model_count++] = &rc11_model;
    cli_strings_free(&known);
}

/* Takes `names`. Seqlocks go by --lock. */
static void choose_algorithms(settings_t *settings, cli_strings *names, bool barriers)
{
    cli_strings known = {0};
    for (const struct catalog_entry *const *entry = catalog; *entry; entry++)
        if (((*entry)->kind == CATALOG_BARRIER) == barriers)
            cli_strings_add(&known, (*entry)->name);
    bool all = cli_strings_contain(names, "all");
    cli_strings_extend(&settings->algorithms, all ? &known : names);
    cli_strings_add(&known, "all");
    for (size_t i = 0; i < names->count; i++)
        cli_lookup(barriers ? "barrier" : "lock", names->items[i], &known);
    cli_strings_free(&known);
    cli_strings_free(names);
}

static void check_clients(const settings_t *settings)
{
    cli_strings known = {0};
    for (const client_t *client = clients; client->name; client++)
        cli_strings_add(&known, client->name);
    for (size_t i = 0; i < settings->clients.count; i++)
        cli_lookup("client", settings->clients.items[i], &known);
    cli_strings_free(&known);
}

bool settings_name_code(const settings_t *settings)
{
    return settings->programs.count + settings->algorithms.count + settings->lock_files.count != 0;
}

static void sort_operands(settings_t *settings, cli_strings *operands)
{
    for (size_t i = 0; i < operands->count; i++) {
        const char *dot = strrchr(operands->items[i], '.');
        cli_strings_add(dot && strcasecmp(dot, ".litmus") == 0 ? &settings->litmus_files
                                                               : &settings->programs,
                        operands->items[i]);
    }
    cli_strings_free(operands);
}

static void check_combination(const settings_t *settings)
{
    bool has_algorithm = settings->algorithms.count != 0 || settings->lock_files.count != 0;
    int analyses = (settings->labels != 0) + settings->weaken + settings->outcomes + settings->port;
    if (settings->litmus_files.count != 0 &&
        (settings_name_code(settings) || analyses != 0 || settings->graph))
        cli_usage_error("litmus files go only with --model, --loop-bound, --time-limit and --json");
    if (!settings_name_code(settings) && settings->litmus_files.count == 0 && !settings->list &&
        !settings->port)
        cli_usage_error("name a program to check, or use --lock, --barrier or --lock-file");
    if (!has_algorithm && (settings->threads.count || settings->rounds || settings->clients.count))
        cli_usage_error("--threads, --rounds and --client go with --lock, --barrier or "
                        "--lock-file; a program starts its own threads");
    if (analyses > 1)
        cli_usage_error("use only one of --labels, --weaken, --outcomes and --port");
    bool only_sc = settings->model_count == 1 && settings->models[0] == &sc_model;
    if (settings->labels != 0 && settings->models_given && !only_sc)
        cli_usage_error(
            "labels are defined over sc executions, so --labels takes no other --model");
}

static void add_flags(settings_t *settings, const char *flag, cli_strings *values)
{
    for (size_t i = 0; i < values->count; i++)
        cli_strings_addf(&settings->compiler_flags, "%s%s", flag, values->items[i]);
    cli_strings_free(values);
}

static void check_outputs(const settings_t *settings)
{
    cli_output_check("--graph", settings->graph);
    for (size_t i = 0; i < settings->programs.count; i++)
        cli_output_check_distinct("--graph", settings->graph, settings->programs.items[i]);
    for (size_t i = 0; i < settings->lock_files.count; i++)
        cli_output_check_distinct("--graph", settings->graph, settings->lock_files.items[i]);
    if (settings->json && settings->graph && strcmp(settings->graph, "-") == 0)
        cli_usage_error("--json and --graph cannot both use standard output");
}

void settings_parse(settings_t *settings, int argc, char **argv)
{
    *settings = (settings_t){.limits = search_defaults(NULL)};
    search_config_t *limits = &settings->limits;
    cli_strings operands = {0}, models = {0}, macros = {0}, directories = {0}, locks = {0},
                barriers = {0};
    static const char *const levels[] = {"pl1", "pl2", "pl3", NULL};
    int level = -1;
    const cli_option options[] = {
        {.help = "Algorithms to check, in place of a program"},
        {"--lock", "NAME[,NAME]", "plsync's locks (see --list), or all", .names = &locks},
        {"--barrier", "NAME[,NAME]", "plsync's barriers, or all", .names = &barriers},
        {"--lock-file", "FILE", "your own lock: lock_t, lock_acquire() and lock_release()",
         .texts = &settings->lock_files},
        {"--threads", "N[,N]", "how many threads use it (default 2)", .numbers = &settings->threads,
         .range = {1, MAX_THREADS - 1, 0}},
        {"--rounds", "N",
         "how often each does (default 2; 1 for a lock that sleeps or has over 2 threads)",
         .number = &settings->rounds, .range = {1, 1000, 0}},
        {"--client", "NAME[,NAME]", "what they do (see --list; default: all that apply)",
         .names = &settings->clients},

        {.help = "What to check"},
        {"--model", "NAME[,NAME]",
         "memory models (see --list; default: rc11); all is sc to rc11, and every is all fourteen",
         .names = &models, .given = &settings->models_given},
        {"--labels", "LEVEL", "decide whether the labels are proper under pl1, pl2 or pl3",
         .choice = &level, .choices = levels},
        {"--weaken", NULL,
         "weaken each ordered access and fence in turn, and list which are caught",
         .flag = &settings->weaken},
        {"--outcomes", NULL, "list the final values that each model allows, beside those of sc",
         .flag = &settings->outcomes},
        {"--port", NULL,
         "show the instructions of each model for a program's accesses, or for every label",
         .flag = &settings->port},
        {"--no-dependencies", NULL,
         "let a store pass a load that it depends on, as C11 does and no processor",
         .flag = &limits->ignore_dependencies},
        {"--volatile-atomic", NULL, "take volatile accesses as relaxed atomic ones",
         .flag = &settings->volatile_atomic},
        {"-D", "NAME[=VALUE]", "define a macro for the compiler, which is $CC", .texts = &macros},
        {"-I", "DIRECTORY", "look for headers here too", .texts = &directories},

        {.help = "Bounds and limits"},
        {"--spurious", "N",
         "weak CAS failures and wake-ups with no cause, in one execution (default 1)",
         .number = &limits->spurious, .range = {0, 100, 0}},
        {"--timeouts", "N", "sleeps that may time out in one execution (default: any number)",
         .number = &limits->timeouts, .range = {0, 1000, 0}},
        {"--loop-bound", "N",
         "times that a thread may repeat one atomic access, but for waiting (default: any number)",
         .number = &limits->loop_bound, .range = {1, MAX_THREAD_EVENTS, 0}},
        {"--time-limit", "TIME", "for each search (default 10m)", .duration = &limits->time_limit,
         .range = {CLI_MILLISECOND, 10000 * (3600 * CLI_SECOND), CLI_SECOND}},
        {"--step-limit", "N", "atomic steps of one thread in one execution (default 4000)",
         .number = &limits->step_limit, .range = {1, MAX_THREAD_EVENTS, 0}},
        {"--memory-limit", "SIZE", "of the whole command (default 1G)",
         .size = &limits->memory_limit,
         .range = {CLI_MEBIBYTE, CLI_MEBIBYTE * CLI_MEBIBYTE, CLI_MEBIBYTE}},

        {.help = "Output"},
        {"--json", NULL, "print the results as JSON", .flag = &settings->json},
        {"--graph", "FILE", "write the first faulty execution for Graphviz",
         .text = &settings->graph},
        {"--list", NULL, "list what can be named, and exit", .flag = &settings->list},
    };
    const cli_command command = {
        usage, summary, epilogue, options, CLI_COUNT(options), .operands = &operands};
    cli_parse(&command, argc, argv);

    sort_operands(settings, &operands);
    if (!settings->models_given && (settings->outcomes || settings->port))
        cli_strings_add(&models, "every");
    choose_models(settings, &models);
    cli_strings_free(&models);
    choose_algorithms(settings, &locks, false);
    choose_algorithms(settings, &barriers, true);
    settings->labels = level + 1;
    check_clients(settings);
    check_combination(settings);
    if (settings->threads.count == 0)
        cli_parse_numbers("--threads", "2", (cli_range){2, 2, 0}, &settings->threads);
    add_flags(settings, "-D", &macros);
    add_flags(settings, "-I", &directories);
    check_outputs(settings);
}

void settings_free(settings_t *settings)
{
    cli_strings_free(&settings->programs);
    cli_strings_free(&settings->litmus_files);
    cli_strings_free(&settings->algorithms);
    cli_strings_free(&settings->lock_files);
    cli_strings_free(&settings->clients);
    free(settings->threads.items);
    cli_strings_free(&settings->compiler_flags);
}
