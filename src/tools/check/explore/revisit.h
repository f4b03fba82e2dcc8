/* Backward revisits: which earlier reads a new write may be given to. */
#ifndef CHECK_EXPLORE_REVISIT_H
#define CHECK_EXPLORE_REVISIT_H

#include "check/graph/graph.h"

/*
 * Calls `found` for each read that the graph's last event, a write not yet in coherence order,
 * may revisit. Later reads come first.
 */
void revisit_find(const graph_t *graph, void (*found)(void *context, event_id read), void *context);

#endif
