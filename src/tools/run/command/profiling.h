/* plsync-run --profile and --load. */
#ifndef RUN_COMMAND_PROFILING_H
#define RUN_COMMAND_PROFILING_H

#include "run/command/environment.h"

/* Runs the program and shows its profile. Returns a status as from wait(). */
int run_profile(const run_options_t *options, const run_lock_t *lock);

/* Prints a profile, and writes the files that the options name. False if one could not be. */
bool run_show_profile(const run_options_t *options, const json_t *profile);

#endif
