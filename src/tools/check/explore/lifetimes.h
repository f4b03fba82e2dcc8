/*
 * The beginning and end of memory. An allocation is a write that other threads' accesses must come
 * after. A return, like free(), is one that they must come before.
 *
 * A first search never hands out an address twice, so that it finds each use after free. If
 * malloc() could have, further searches let it: one in which each thread reuses the blocks that it
 * freed, and one for each thread that could reuse another's. Only one thread does that at a time,
 * so that no address depends on the order of a replay.
 */
#ifndef CHECK_EXPLORE_LIFETIMES_H
#define CHECK_EXPLORE_LIFETIMES_H

#include "check/explore/shadow.h"

/* Who reuses blocks: a thread's number, or one of these. */
enum {
    REUSE_OWN = MAX_THREADS,
    REUSE_NONE
};

typedef struct {
    step_id *items;
    int32_t count, capacity;
} step_list_t;

typedef struct {
    access_t *visits; /* Accesses to the live frames of other threads. */
    int32_t visit_count, visit_capacity;
    step_list_t returns[MAX_THREADS]; /* Each gave up less than the one before it. */
    step_list_t frees;

    bool shares_more; /* A thread has used a part of another's stack that was taken for private. */

    unsigned reuser;
    uint64_t could_reuse; /* A bit for each value of `reuser` that would change some execution. */
} lifetimes_t;

/* With `hide_private`, threads do not report accesses to their own stacks until another thread has
 * made one. */
void lifetimes_init(lifetimes_t *lifetimes, bool hide_private);
void lifetimes_reset(lifetimes_t *lifetimes);
void lifetimes_free(lifetimes_t *lifetimes);

/* Checks that an access is within the life of its memory. */
conflict_t lifetimes_access(lifetimes_t *lifetimes, const graph_t *graph, const access_t *access,
                            const step_t *steps);

/* Takes a STEP_RETURN, as an access of no size. Returns an access that it races with, or NO_STEP.
 */
step_id lifetimes_return(lifetimes_t *lifetimes, const graph_t *graph, const access_t *access,
                         const step_t *steps);

void lifetimes_note_free(lifetimes_t *lifetimes, step_id step);

/* The freed block that a MODEL_MALLOC after the event `after` is to get, or 0. */
uintptr_t lifetimes_reuse(lifetimes_t *lifetimes, const event_t *after, const model_event_t *call,
                          const step_t *steps);

#endif
