#include "command/settings.h"

#include <stdlib.h>
#include <string.h>

#include "topology/placement.h"

enum {
    MAX_OPTIONS = SETTINGS_MAX_KINDS + SETTINGS_MAX_PARAMETERS + 48,
    MAX_NEIGHBOURS = 16,
    MAX_CPU_NUMBER = 65535,
    MAX_REPETITIONS = 1000
};

static const char summary[] =
    "Measures plsync's locks and barriers on this machine, beside other libraries'.\n"
    "With no options it tries them all, and says which to use for each job.\n";

static const char epilogue[] =
    "Examples:\n"
    "  plsync-bench --lock ticket,mcs --threads 1,2 --json\n"
    "  plsync-bench --lock mutex --inside 0,1us --outside 0,5us --neighbours 0,1\n"
    "  plsync-bench --workload read-mostly --lock seqlock,rwlock,mutex --write-every 1000\n"
    "  plsync-bench --lock ttas --lock-file mylock.c --html report.html\n"
    "\n"
    "Exit status: 0 fine; 1 a contender broke, hung, crashed or regressed; 2 bad usage or input;\n"
    "3 the time limit, or a limit of the system, left something unmeasured.\n";

struct option_table {
    cli_option rows[MAX_OPTIONS];
    size_t count;
};

bool numbers_contain(const cli_numbers *numbers, uint64_t value)
{
    for (size_t i = 0; i < numbers->count; i++) {
        if (numbers->items[i] == value)
            return true;
    }
    return false;
}

void numbers_add(cli_numbers *numbers, uint64_t value)
{
    if (numbers_contain(numbers, value))
        return;
    numbers->items = cli_resize(numbers->items, numbers->count + 1, sizeof value);
    numbers->items[numbers->count++] = value;
}

void parameter_parse(const struct bench_parameter *parameter, const char *text, cli_numbers *values)
{
    cli_range range = {parameter->min, parameter->max, 1};
    if (!parameter->is_duration) {
        cli_parse_numbers(parameter->option, text, range, values);
        return;
    }
    char *copy = cli_format("%s", text);
    for (char *rest = copy; rest != NULL;)
        numbers_add(values, cli_parse_duration(parameter->option, strsep(&rest, ","), range));
    free(copy);
}

const cli_numbers *settings_values(const struct settings *settings,
                                   const struct bench_parameter *parameter)
{
    for (size_t i = 0; i < settings->parameter_count; i++) {
        if (settings->parameters[i].parameter == parameter)
            return &settings->parameters[i].values;
    }
    return NULL;
}

static void add_rows(struct option_table *table, const cli_option *rows, size_t count)
{
    if (count > MAX_OPTIONS - table->count)
        abort();
    memcpy(table->rows + table->count, rows, count * sizeof *rows);
    table->count += count;
}

static void add_kind(struct option_table *table, struct settings *settings, const char *kind)
{
    for (size_t i = 0; i < settings->kind_count; i++) {
        if (strcmp(settings->kinds[i].kind, kind) == 0)
            return;
    }
    if (settings->kind_count == SETTINGS_MAX_KINDS)
        abort();
    struct kind_option *option = &settings->kinds[settings->kind_count++];
    option->kind = kind;
    option->option = cli_format("--%s", kind);
    option->help = strcmp(kind, "lock") == 0
                       ? cli_format("locks of any kind, ours or peers, or 'all' of our plain ones")
                       : cli_format("contenders of the kind %s, or 'all' of ours", kind);
    add_rows(table,
             &(cli_option){option->option, "NAME[,NAME]", option->help, .names = &option->names},
             1);
}

static void add_contender_options(struct option_table *table, struct settings *s)
{
    add_rows(table, &(cli_option){.help = "Contenders"}, 1);
    for (const struct bench_contender *c = bench_contenders(); c != NULL; c = c->next)
        add_kind(table, s, c->kind);
    const cli_option rows[] = {
        {"--lock-file", "FILE", "your own lock, compiled with $CC", .texts = &s->lock_files},
        {"-D", "NAME[=VALUE]", "define a macro for a lock file", .texts = &s->defines},
        {"-I", "DIR", "look for its headers here too", .texts = &s->includes},
        {"--no-peers", NULL, "leave out the peers that you did not name", .flag = &s->no_peers},
        {"--all-competing", NULL, "also run ours with every label competing (needs $CC)",
         .flag = &s->all_competing},
        {"--list", NULL, "list the contenders and the workloads", .flag = &s->list},
    };
    add_rows(table, rows, CLI_COUNT(rows));
}

static void add_parameter(struct option_table *table, struct settings *settings,
                          const struct bench_parameter *parameter)
{
    if (parameter == NULL || settings_values(settings, parameter) != NULL)
        return;
    if (settings->parameter_count == SETTINGS_MAX_PARAMETERS)
        abort();
    struct parameter_option *option = &settings->parameters[settings->parameter_count++];
    option->parameter = parameter;
    const char *value = parameter->is_duration ? "NS[,NS]" : "N[,N]";
    add_rows(table,
             &(cli_option){parameter->option, value, parameter->help, .texts = &option->texts}, 1);
}

static void add_load_options(struct option_table *table, struct settings *s)
{
    const cli_option rows[] = {
        {.help = "Load (every combination of the values is run)"},
        {"--workload", "NAME[,NAME]", "what the threads do, or 'all'", .names = &s->workloads},
        {"--threads", "N[,N]", "thread counts, such as 1,2,8-12 (default: 1 to beyond all CPUs)",
         .numbers = &s->threads, .range = {1, BENCH_MAX_THREADS, 0}},
        {"--neighbours", "N[,N]", "unrelated busy threads on each CPU", .numbers = &s->neighbours,
         .range = {0, MAX_NEIGHBOURS, 0}},
        {"--neighbors", "N[,N]", NULL, .numbers = &s->neighbours, .range = {0, MAX_NEIGHBOURS, 0}},
    };
    add_rows(table, rows, CLI_COUNT(rows));
    const struct bench_workload *workload = NULL;
    for (size_t w = 0; (workload = bench_workload_at(w)) != NULL; w++) {
        for (size_t p = 0; p < BENCH_MAX_PARAMETERS; p++)
            add_parameter(table, s, workload->parameters[p].parameter);
    }
}

static void add_method_options(struct option_table *table, struct settings *s, bool *placed)
{
    const cli_option rows[] = {
        {.help = "Placement"},
        {"--placement", "POLICY", "cores (the default), compact, caches, numa, scatter or none",
         .choice = &s->placement, .choices = placement_names, .given = placed},
        {"--cpus", "N[,N]", "use only these CPUs; in this order, unless --placement is given",
         .numbers = &s->cpus, .range = {0, MAX_CPU_NUMBER, 0}},
        {"--topology", "TEXT", "--plan for a machine such as 'package:2 l3:4 core:16 pu:2'",
         .text = &s->topology},
        {.help = "Method"},
        {"--time", "TIME",
         "of one trial, such as 50ms or 1s (default 20ms; more if threads share CPUs)",
         .duration = &s->time_ns, .range = {CLI_MILLISECOND, 600 * CLI_SECOND, CLI_SECOND}},
        {"--repetitions", "N", "trials for each figure (default: from 5, until it is decided)",
         .number = &s->repetitions, .range = {1, MAX_REPETITIONS, 0}},
        {"--time-limit", "TIME", "for the whole run, which is shortened to fit or else stopped",
         .duration = &s->time_limit_ns,
         .range = {CLI_MILLISECOND, CLI_SECOND * 3600 * 1000, CLI_SECOND}},
        {"--seed", "N", "for the order of trials and for random keys (default 1)",
         .number = &s->seed, .range = {0, UINT32_MAX, 0}},
        {"--no-latency", NULL, "skip the trials that time each wait", .flag = &s->no_latency},
        {"--no-limits", NULL, "skip measuring the machine's limits", .flag = &s->no_limits},
        {"--plan", NULL, "show what would run, where and for how long", .flag = &s->plan},
        REPORT_OPTIONS(s->report),
    };
    add_rows(table, rows, CLI_COUNT(rows));
}

void settings_parse(struct settings *settings, int argc, char **argv)
{
    *settings = (struct settings){.seed = 1};
    static struct option_table table;
    static bool placed;
    add_contender_options(&table, settings);
    add_load_options(&table, settings);
    add_method_options(&table, settings, &placed);
    cli_parse(&(cli_command){.usage = "[OPTION]...",
                             .summary = summary,
                             .epilogue = epilogue,
                             .options = table.rows,
                             .option_count = table.count,
                             .operands = &settings->report.operands},
              argc, argv);

    for (size_t i = 0; i < settings->parameter_count; i++) {
        struct parameter_option *option = &settings->parameters[i];
        for (size_t t = 0; t < option->texts.count; t++)
            parameter_parse(option->parameter, option->texts.items[t], &option->values);
    }
    if (settings->defines.count + settings->includes.count > 0 && settings->lock_files.count == 0)
        cli_usage_error("-D and -I need --lock-file: the other contenders are compiled already");
    if (settings->cpus.count > 0 && !placed)
        settings->placement = PLACEMENT_LIST;
    if (settings->topology != NULL)
        settings->plan = true;
}

void settings_free(struct settings *settings)
{
    for (size_t i = 0; i < settings->kind_count; i++) {
        free(settings->kinds[i].option);
        free(settings->kinds[i].help);
        cli_strings_free(&settings->kinds[i].names);
    }
    for (size_t i = 0; i < settings->parameter_count; i++) {
        cli_strings_free(&settings->parameters[i].texts);
        free(settings->parameters[i].values.items);
    }
    cli_strings_free(&settings->lock_files);
    cli_strings_free(&settings->defines);
    cli_strings_free(&settings->includes);
    cli_strings_free(&settings->workloads);
    free(settings->threads.items);
    free(settings->neighbours.items);
    free(settings->cpus.items);
}
