/*
 * Laps: rounds of a loop that write, and yet change nothing.
 *
 * A thread that polls under a mutex, or stores the same flag each time round, could go on for
 * ever. A lap is a round that repeats the one before it, leaves the thread's state as it was, and
 * leaves in memory the values that it read. The search stops a thread at its second lap in a row.
 *
 * That loses nothing provided that no other thread can tell whether a lap took place, for then
 * laps can be erased from any execution. If one ever could tell, it could also in the execution
 * with all other laps erased, and the search does explore that one. So it is enough to test the
 * executions that are explored.
 */
#ifndef CHECK_LOOPS_LAPS_H
#define CHECK_LOOPS_LAPS_H

#include "check/explore/execution.h"

/* A write of a lap that cannot be erased from an execution that has ended, or NULL. */
const event_t *laps_find_seen(const execution_t *execution);

#endif
