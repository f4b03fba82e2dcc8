#include "run/command/options.h"

#include "run/preload/chosen.h"

static const char usage[] = "[OPTION]... -- COMMAND...\n"
                            "--profile [OPTION]... -- COMMAND...\n"
                            "--compare [OPTION]... -- COMMAND...\n"
                            "--load FILE [OPTION]...";

static const char summary[] =
    "Runs an unchanged program with plsync's primitives in place of glibc's, or finds\n"
    "the locks that it waits for.";

static const char epilogue[] =
    "Examples:\n"
    "  plsync-run -- ./app                        run it on plsync\n"
    "  plsync-run --profile -- ./app              which lock, where, and how bad?\n"
    "  plsync-run --html locks.html -- ./app      the same, with a flame graph\n"
    "  plsync-run --compare -- ./app              is it faster? by how much?\n"
    "  plsync-run --lock-file mine.c -- ./app     on a lock of your own\n"
    "\n"
    "The exit status is the program's; or 125 if plsync-run itself fails, 126 if the\n"
    "program cannot start, and 127 if it is not found.";

static void check_outputs(const run_options_t *options)
{
    const char *names[] = {"--html", "--folded", "--save"};
    const char *paths[] = {options->html, options->folded, options->save};
    for (size_t i = 0; i < CLI_COUNT(paths); i++) {
        cli_output_check(names[i], paths[i]);
        cli_output_check_distinct(names[i], paths[i], options->load);
        for (size_t j = 0; j < i; j++)
            cli_output_check_distinct(names[i], paths[i], paths[j]);
        for (size_t j = 0; j < options->lock_files.count; j++)
            cli_output_check_distinct(names[i], paths[i], options->lock_files.items[j]);
    }
}

static void check_modes(run_options_t *options, bool has_file_options)
{
    size_t locks = options->locks.count + options->lock_files.count;
    options->profile |= options->html || options->folded || options->save;
    if (options->load && (options->command.count > 0 || options->compare || locks > 0))
        cli_usage_error("--load shows a saved profile, and runs nothing");
    if (!options->load && !options->list && options->command.count == 0)
        cli_usage_error("name a program to run: plsync-run -- ./app");
    if (options->compare && options->profile)
        cli_usage_error("--compare makes no profile: run the two apart");
    if (!options->compare && (locks > 1 || cli_strings_contain(&options->locks, "all")))
        cli_usage_error("several locks need --compare");
    if (!options->compare && options->repetitions != 0)
        cli_usage_error("--repetitions needs --compare");
    if (options->json && !(options->profile || options->compare || options->load || options->list))
        cli_usage_error("--json needs --profile, --compare, --load or --list");
    if (has_file_options && options->lock_files.count == 0)
        cli_usage_error("-D, -I and --threads need --lock-file");
}

void run_parse_options(int argc, char **argv, run_options_t *options)
{
    cli_strings defines = {0}, includes = {0};
    bool has_file_options = false;
    *options = (run_options_t){.lock_threads = CHOSEN_MOST_SEATS, .top = 3};
    const cli_option table[] = {
        {.help = "Which lock is behind the mutexes"},
        {"--lock", "NAME[,NAME]", "one of --list; the default is mutex, or glibc for a profile",
         .names = &options->locks},
        {"--lock-file", "FILE", "a C file that defines lock_t, lock_acquire() and lock_release()",
         .texts = &options->lock_files},
        {"--threads", "N", "its LOCK_THREADS, 64 by default; further threads wait outside it",
         .number = &options->lock_threads, .range = {1, CHOSEN_MOST_SEATS, 0},
         .given = &has_file_options},
        {"-D", "NAME[=VALUE]", "define a macro for it", .texts = &defines,
         .given = &has_file_options},
        {"-I", "FOLDER", "search there for its headers", .texts = &includes,
         .given = &has_file_options},
        {"--list", NULL, "list the locks", .flag = &options->list},
        {.help = "Profiling"},
        {"--profile", NULL, "print the locks by time waited, on standard error",
         .flag = &options->profile},
        {"--top", "N", "show the stacks of this many locks; 3 by default", .number = &options->top,
         .range = {0, 10000, 0}},
        {"--no-forecast", NULL, "do not simulate more threads", .flag = &options->no_forecast},
        {"--html", "FILE", "write a page with flame graphs", .text = &options->html},
        {"--folded", "FILE", "write the waiting stacks, folded, in nanoseconds",
         .text = &options->folded},
        {"--save", "FILE", "write the profile as JSON", .text = &options->save},
        {"--load", "FILE", "show a saved profile", .text = &options->load},
        {.help = "Comparing"},
        {"--compare", NULL, "time the command in turns on glibc and on each lock",
         .flag = &options->compare},
        {"--repetitions", "N", "runs on each; by default 5 to 15, until the answer is clear",
         .number = &options->repetitions, .range = {1, 10000, 0}},
        {.help = "Output"},
        {"--json", NULL, "print the result as JSON, on standard output", .flag = &options->json},
    };
    cli_command command = {
        usage, summary, epilogue, table, CLI_COUNT(table), &options->command, .wraps = true};
    cli_parse(&command, argc, argv);
    cli_compile_add_user_flags(&options->compiler_flags, &defines, &includes);
    cli_strings_free(&defines);
    cli_strings_free(&includes);
    check_modes(options, has_file_options);
    check_outputs(options);
}
