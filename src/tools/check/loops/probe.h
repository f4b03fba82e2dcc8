/* Running one thread's loop on its own, off the graph, to see what it would do. */
#ifndef CHECK_LOOPS_PROBE_H
#define CHECK_LOOPS_PROBE_H

#include "check/explore/execution.h"

/* A copy of a round that makes no atomic change: the calls, and the values to give them. */
typedef struct {
    event_t *events; /* The owner frees them. */
    size_t count;
} script_t;

typedef enum {
    PROBE_LEFT,     /* The thread did something else. */
    PROBE_CYCLED,   /* Its state came round, so it never would. */
    PROBE_WENT_ON,  /* It made all the rounds that were asked for. */
    PROBE_TOO_SLOW, /* It kept going, but the probe's budget ran out first. */
} probe_verdict_t;

typedef struct {
    probe_verdict_t verdict;
    uint64_t rounds;
} probe_t;

script_t probe_script(const graph_t *graph, event_id first, event_id last);

/*
 * Has a thread follow a script up to `rounds` times. Only with `until_cycle` does a cycle stop it.
 * Nothing is checked or recorded meanwhile, so the search must replay the execution afterwards.
 */
probe_t probe_repeat(execution_t *execution, unsigned thread, const script_t *script,
                     uint64_t rounds, bool until_cycle);

#endif
