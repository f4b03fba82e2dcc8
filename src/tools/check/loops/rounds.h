/*
 * Rounds of loops. A thread's round is its events from `first` to its latest: the thread has come
 * back to the call with which `first` began.
 */
#ifndef CHECK_LOOPS_ROUNDS_H
#define CHECK_LOOPS_ROUNDS_H

#include "check/explore/execution.h"

/* Rounds that a thread has just ended, each by its first event or NO_EVENT. */
typedef struct {
    event_id idle;    /* It changed nothing, and left the thread in the state that it began in. */
    event_id quiet;   /* The shortest that made no atomic change; the thread's state may differ. */
    event_id writing; /* It left the thread in the same state, but made atomic changes. */
} rounds_t;

/* Looks back from a thread that has arrived at a call, with `state` set. */
rounds_t rounds_find(const execution_t *execution, unsigned thread);

/* The first event of the `length` that end with `last`. */
event_id round_start(const graph_t *graph, event_id last, unsigned length);

/* Whether the round before did the same, with the same values. */
bool round_is_repeated(const graph_t *graph, event_id first, event_id last);

/* Whether the round leaves in memory the values that it read. */
bool round_sustains_itself(const graph_t *graph, event_id first);

/*
 * Whether the round puts a location back to its first value, and changes it again before it ends. A
 * thread that polls under a lock is not to be stopped while it holds that.
 */
bool round_begins_inside_lock(const graph_t *graph, event_id first);

/* How often a thread has made the call at which it has arrived, from the same callers. */
uint64_t round_count_visits(const execution_t *execution, unsigned thread);

/* The round's last write to the location of one of its accesses, or else what that one read. */
event_id round_final_write(const graph_t *graph, event_id first, event_id access);

/* A hash of the round's places in the code, or of those and all its values. */
uint64_t round_hash(const graph_t *graph, event_id first, event_id last, bool with_values);

#endif
