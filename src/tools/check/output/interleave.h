/* Putting a graph's events in an order for people to read. */
#ifndef CHECK_OUTPUT_INTERLEAVE_H
#define CHECK_OUTPUT_INTERLEAVE_H

#include "check/graph/graph.h"

/* Two events of one thread, in program order. */
typedef struct {
    event_id earlier, later;
} event_pair_t;

typedef struct {
    int32_t *positions; /* For each event in the view. The caller frees it. */

    /*
     * If no interleaving gives the graph, a cycle that shows why: each pair's later event must
     * come before the earlier one of another pair. So at least one pair did not stay in order.
     */
    event_pair_t cycle[MAX_THREADS];
    unsigned cycle_length;
} interleaving_t;

/*
 * Orders the events in `view`, which must hold their causes. The order respects program order and
 * reads-from, and is sequentially consistent wherever it can be.
 */
interleaving_t interleave(const graph_t *graph, const view_t *view);

#endif
