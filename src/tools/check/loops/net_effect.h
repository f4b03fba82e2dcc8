/*
 * Neutral rounds: rounds of a loop that write, and yet have zero net effect.
 *
 * A thread that polls under a mutex, or stores the same flag each time round, could go on for
 * ever. A neutral round is a round that repeats the one before it, leaves the thread's state as it
 * was, and leaves in memory the values that it read. The search stops a thread at its second
 * neutral round in a row.
 *
 * That loses nothing provided that no other thread can tell whether a neutral round took place, for
 * then neutral rounds can be erased from any execution. If one ever could tell, it could also in
 * the execution with all other neutral rounds erased, and the search does explore that one. So it
 * is enough to test the executions that are explored.
 */
#ifndef CHECK_LOOPS_NET_EFFECT_H
#define CHECK_LOOPS_NET_EFFECT_H

#include "check/explore/execution.h"

/* A write of a neutral round that cannot be erased from an execution that has ended, or NULL. */
const event_t *net_effect_find_visible(const execution_t *execution);

#endif
