/*
 * Reruns: complete executions, rerun with failed rounds added.
 *
 * loops.c takes some rounds for waiting although they change the thread's state. If that state
 * matters after all, the rerun goes differently, and the loop loses the trust.
 */
#ifndef CHECK_LOOPS_RERUNS_H
#define CHECK_LOOPS_RERUNS_H

#include "check/loops/loops.h"

/* Leaves the execution in need of a replay. */
void reruns_test(loops_t *loops, execution_t *execution);

#endif
