/* Turns the record into a profile. */
#ifndef RUN_PROFILE_COLLECT_H
#define RUN_PROFILE_COLLECT_H

#include "support/cli.h"

typedef struct {
    const cli_strings *command;
    const char *lock;
    const char *ending;
    uint64_t start_ns, end_ns;
} profile_run_t;

/* The program may still be running. */
json_t *profile_collect(const profile_run_t *run);

#endif
