/*
 * Paths: the ways in which one thread can run, if each load may return any value that some store
 * to its location can write. Registers carry the loads that they depend on.
 */
#ifndef CHECK_LITMUS_PATHS_H
#define CHECK_LITMUS_PATHS_H

#include "check/litmus/test.h"

enum {
    PATH_NODES = 64,
    PATH_LOOPS = 2, /* How often a path may take one backward branch, as in herd. */
};

typedef struct {
    node_t *nodes; /* With no source or rank, and `pair` counted from the first. */
    uint64_t *values;
    int32_t count;
    uint64_t registers[LITMUS_REGISTERS];
    bool is_cut;       /* It would loop further. */
    const char *fault; /* Why it could not go on, at `line`; or NULL. */
    unsigned line;
} path_t;

typedef struct {
    path_t *items;
    int32_t count, capacity;
} paths_t;

/* Fills `paths`, one for each thread. None runs a load more than `loop_bound` times. Returns NULL,
 * or the limit that it reached. */
const char *paths_find(const litmus_t *test, uint64_t loop_bound, paths_t *paths);

void paths_free(paths_t *paths);

#endif
