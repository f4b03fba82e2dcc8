/*
 * The tree of graphs, walked depth first as in TruSt (Kokologiannakis, Marmanis, Gladstein and
 * Vafeiadis, 2022).
 *
 * A new access takes its maximal choice at once and leaves the others as branches. Taking a branch
 * cuts the graph back to that access. Only a backward revisit needs a graph of its own, so memory
 * grows with the length of executions and not with their number.
 */
#ifndef CHECK_EXPLORE_BRANCHES_H
#define CHECK_EXPLORE_BRANCHES_H

#include "check/explore/config.h"

typedef struct {
    const search_config_t *config;
    execution_t *execution; /* It learns the races of each new write, which may spend it. */
    bool skipped_spurious, skipped_timeouts; /* Some execution has more than the bound allows. */
    struct branch *branches;
    int32_t branch_count, branch_capacity;
    struct level *levels;
    int32_t depth, level_count, level_capacity;
} branches_t;

/* Starts with an empty graph. */
void branches_init(branches_t *tree, execution_t *execution);
void branches_free(branches_t *tree);

/* The current graph. The pointer lasts until the next branches_backtrack(). */
graph_t *branches_graph(const branches_t *tree);

/* Makes the choices for the event just appended. Returns false if the graph is inconsistent. */
bool branches_choose(branches_t *tree, event_id id);

/* Moves to the next consistent graph that was left for later. Returns false if there is none. */
bool branches_backtrack(branches_t *tree);

/* Drops every other branch that was left for later: those of odd number, or those of even. */
void branches_keep_half(branches_t *tree, bool odd);

#endif
