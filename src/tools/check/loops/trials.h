/*
 * Trial runs: complete executions, rerun with failed rounds added.
 *
 * loops.c takes some rounds for waiting although they change the thread's state. If that state
 * matters after all, the rerun goes differently, and the loop loses the trust.
 */
#ifndef CHECK_LOOPS_TRIALS_H
#define CHECK_LOOPS_TRIALS_H

#include "check/loops/loops.h"

/* Leaves the execution in need of a replay. */
void trials_run(loops_t *loops, execution_t *execution);

#endif
