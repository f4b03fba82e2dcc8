/*
 * Finding the limit of a counted loop that is too long to run.
 *
 * The words that grow by the same amount in each round are its counters. A leap moves them all on
 * by many rounds at once, to just before one of them reaches a number that could be a limit: one in
 * the code around the loop, in the thread's state or in what it reads, or a power of two.
 */
#ifndef CHECK_LOOPS_LEAPS_H
#define CHECK_LOOPS_LEAPS_H

#include "check/loops/probe.h"

/*
 * About how many rounds a thread makes before it leaves its loop, or 0 if no leap makes it. The
 * search must replay the execution afterwards.
 */
uint64_t leaps_find_ending(execution_t *execution, unsigned thread, const script_t *script);

#endif
