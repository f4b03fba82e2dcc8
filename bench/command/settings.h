/* The command line. */
#ifndef BENCH_COMMAND_SETTINGS_H
#define BENCH_COMMAND_SETTINGS_H

#include "harness/contender.h"
#include "report/report.h"
#include "support/cli.h"

enum {
    SETTINGS_MAX_KINDS = 16,
    SETTINGS_MAX_PARAMETERS = 48
};

/* Each kind of contender has an option, named after it. */
struct kind_option {
    const char *kind;
    char *option, *help;
    cli_strings names;
};

struct parameter_option {
    const struct bench_parameter *parameter;
    cli_strings texts;
    cli_numbers values; /* Empty unless the option was given. */
};

/* A number that was not given is 0. */
struct settings {
    struct kind_option kinds[SETTINGS_MAX_KINDS];
    size_t kind_count;
    cli_strings lock_files, defines, includes;
    bool no_peers, all_competing;

    cli_strings workloads;
    struct parameter_option parameters[SETTINGS_MAX_PARAMETERS];
    size_t parameter_count;
    cli_numbers threads, neighbours;

    int placement; /* An enum placement_policy. */
    cli_numbers cpus;
    const char *topology;

    uint64_t time_ns, repetitions, time_limit_ns, seed;
    bool no_latency, no_limits;

    bool list, plan;
    report_request report;
};

/* Exits on bad usage, and after --help or --version. */
void settings_parse(struct settings *settings, int argc, char **argv);
void settings_free(struct settings *settings);

/* The values that the user gave for the parameter, which may be none. */
const cli_numbers *settings_values(const struct settings *settings,
                                   const struct bench_parameter *parameter);

/* Appends the values in `text`, such as "0,100,2us". */
void parameter_parse(const struct bench_parameter *parameter, const char *text,
                     cli_numbers *values);

bool numbers_contain(const cli_numbers *numbers, uint64_t value);

/* Appends `value` unless it is there already. */
void numbers_add(cli_numbers *numbers, uint64_t value);

#endif
