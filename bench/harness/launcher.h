/*
 * Runs each trial in a process of its own, so a lock that hangs or crashes costs one trial, and no
 * contender inherits another's threads, heap or static state.
 */
#ifndef BENCH_HARNESS_LAUNCHER_H
#define BENCH_HARNESS_LAUNCHER_H

#include "harness/outcome.h"
#include "harness/trial.h"

/* Call it once, before the first trial. */
void launcher_prepare(void);

/* The outcome lasts until the next call. */
const struct outcome *launcher_run(const struct trial *trial);

#endif
