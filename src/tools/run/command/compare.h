/* plsync-run --compare. */
#ifndef RUN_COMMAND_COMPARE_H
#define RUN_COMMAND_COMPARE_H

#include "run/command/environment.h"

/* Times the command in turns on each lock, against the first. Returns a status as from wait(). */
int run_compare(const run_options_t *options, const run_locks_t *locks);

#endif
