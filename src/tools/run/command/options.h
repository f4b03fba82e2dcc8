/* The command line of plsync-run. */
#ifndef RUN_COMMAND_OPTIONS_H
#define RUN_COMMAND_OPTIONS_H

#include "support/cli.h"

/* As env(1). */
enum {
    RUN_EXIT_OWN_FAILURE = 125,
    RUN_EXIT_CANNOT_START = 126,
    RUN_EXIT_NOT_FOUND = 127
};

typedef struct {
    cli_strings command;
    cli_strings locks, lock_files, compiler_flags;
    uint64_t lock_threads;
    uint64_t repetitions; /* 0 to stop when the answer is clear. */
    uint64_t top;
    const char *html, *folded, *save, *load;
    bool profile, compare, list, json, no_forecast;
} run_options_t;

/* Exits on bad usage, and if an output could not be written. */
void run_parse_options(int argc, char **argv, run_options_t *options);

#endif
