/**
 * @file
 * A table-driven option parser, which also answers --help (-h) and --version.
 *
 *     const cli_option options[] = {
 *         {.help = "What to measure"},
 *         {"--lock", "NAME[,NAME]", "locks to run", .names = &s.locks},
 *         {"--threads", "N[,N]", "thread counts", .numbers = &s.threads, .range = {1, 4096, 0}},
 *         {"--time", "TIME", "of one run", .duration = &s.ns, .range = {1, MAX, CLI_SECOND}},
 *         {"--json", NULL, "print JSON", .flag = &s.json},
 *     };
 *
 * Both "--name value" and "--name=value" work, and "--" ends the options. Names are never
 * abbreviated, so a new option breaks no script. A repeated list option adds to its list; for
 * the others the last one counts.
 */
#ifndef SUPPORT_OPTIONS_H
#define SUPPORT_OPTIONS_H

#include "support/text.h"
#include "support/values.h"

/** One row: set exactly one target. A row with only `help` is a heading in --help. */
typedef struct {
    const char *name;  /**< "--threads", or one letter as in "-D", which also takes "-DVALUE". */
    const char *value; /**< What --help calls the value; NULL for a flag. */
    const char *help;  /**< Wrapped to fit. NULL hides the option. */

    bool *flag;
    const char **text;    /**< Any text but an empty one. */
    cli_strings *texts;   /**< One item for each use, never split: for paths. */
    cli_strings *names;   /**< cli_parse_names() */
    uint64_t *number;     /**< cli_parse_number() */
    cli_numbers *numbers; /**< cli_parse_numbers() */
    double *real;         /**< cli_parse_real() */
    uint64_t *duration;   /**< cli_parse_duration() */
    uint64_t *size;       /**< cli_parse_size() */
    int *choice;          /**< Receives the value's index in `choices`. */

    cli_range range;            /**< For the numeric targets. */
    const char *const *choices; /**< Ends with NULL. Needed by `choice`, optional for `names`. */
    bool *given;                /**< Optional: set if the option appears. */
} cli_option;

typedef struct {
    const char *usage;    /**< After the command's name; one line for each form. */
    const char *summary;  /**< Printed as it is, before the options. */
    const char *epilogue; /**< Printed as it is, after them: examples and exit statuses. */
    const cli_option *options;
    size_t option_count;
    cli_strings *operands; /**< Receives what is not an option. NULL refuses operands. */
    bool wraps;            /**< The first operand ends the options, as in env(1). */
} cli_command;

/** Fills the targets. Exits after --help or --version, and on bad usage. */
void cli_parse(const cli_command *command, int argc, char **argv);

/** Prints what --help prints. */
void cli_print_help(const cli_command *command);

/** Reports bad usage that the table cannot express, points to --help, and exits. */
_Noreturn void cli_usage_error(const char *format, ...) CLI_PRINTF(1, 2);

#endif
