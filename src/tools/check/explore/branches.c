#include "check/explore/branches.h"

#include "check/buffering/races.h"
#include "check/explore/futex.h"
#include "check/explore/revisit.h"
#include "support/array.h"

#include <stdlib.h>

typedef enum {
    BRANCH_READ,    /* `event` reads from `write`. */
    BRANCH_PLACE,   /* `event` comes right after `write`, and `reader`, if any, reads it. */
    BRANCH_REVISIT, /* Open a level in which `reader` can read `event`. */
} branch_kind_t;

typedef struct branch {
    branch_kind_t kind;
    event_id event, write, reader;
    uint32_t variant;
} branch_t;

typedef struct level {
    graph_t graph;
    int32_t first_branch;
} level_t;

static void open_level(branches_t *tree)
{
    if (tree->depth == tree->level_count) {
        ARRAY_RESERVE(tree->levels, tree->level_capacity, tree->level_count + 1);
        graph_init(&tree->levels[tree->level_count++].graph, tree->config->model,
                   tree->config->model->synchronize);
        tree->levels[tree->depth].graph.loads_can_disagree =
            tree->config->model->loads_can_disagree;
    }
    tree->levels[tree->depth++].first_branch = tree->branch_count;
}

void branches_init(branches_t *tree, execution_t *execution)
{
    *tree = (branches_t){.config = execution->config, .execution = execution};
    open_level(tree);
}

void branches_free(branches_t *tree)
{
    for (int32_t i = 0; i < tree->level_count; i++)
        graph_free(&tree->levels[i].graph);
    free(tree->levels);
    free(tree->branches);
}

graph_t *branches_graph(const branches_t *tree)
{
    return &tree->levels[tree->depth - 1].graph;
}

static void push(branches_t *tree, branch_t branch)
{
    ARRAY_RESERVE(tree->branches, tree->branch_capacity, tree->branch_count + 1);
    tree->branches[tree->branch_count++] = branch;
}

/* Whether a read-modify-write has read this write, so that nothing may come right after it. */
static bool is_claimed(const graph_t *graph, int32_t location, event_id write)
{
    event_id next = graph_next_write(graph, location, write);
    return next != NO_EVENT && event_is_update(&graph->events[next]) &&
           graph->events[graph->events[next].previous].source == write;
}

static void choose_source(branches_t *tree, event_id id)
{
    graph_t *graph = branches_graph(tree);
    const event_t *read = &graph->events[id];
    event_id last = graph->locations[read->location].last_write;
    for (event_id write = graph_coherence_floor(graph, id);;
         write = graph_next_write(graph, read->location, write)) {
        /* To stop at a stale write leads nowhere: see ending.h. */
        uint32_t variants = futex_would_stop(graph, read, write)
                                ? 0
                                : event_variants(read, graph_value(graph, read->location, write));
        for (uint32_t variant = write == last ? 1 : 0; variant < variants; variant++)
            push(tree, (branch_t){BRANCH_READ, id, write, NO_EVENT, variant});
        if (write == last)
            break;
    }
    graph_read_from(graph, id, last, 0);
}

static void push_revisit(void *context, event_id read)
{
    branches_t *tree = context;
    push(tree, (branch_t){BRANCH_REVISIT, branches_graph(tree)->count - 1, NO_EVENT, read, 0});
}

static bool choose_place(branches_t *tree, event_id id)
{
    graph_t *graph = branches_graph(tree);
    const event_t *write = &graph->events[id];
    event_id last = graph->locations[write->location].last_write;
    revisit_find(graph, push_revisit, tree);
    tree->execution->graph = graph;
    if (graph->model->load_buffering != BUFFERING_NEVER)
        races_examine(tree->execution);
    if (event_is_update(write)) {
        /* Two updates of one write are inconsistent, but a revisit can delete the other. */
        event_id source = graph->events[write->previous].source;
        if (is_claimed(graph, write->location, source))
            return false;
        graph_place_write(graph, id, source);
        return source == last || graph_is_consistent(graph);
    }
    for (event_id before = graph_coherence_floor(graph, id); before != last;
         before = graph_next_write(graph, write->location, before))
        if (!is_claimed(graph, write->location, before))
            push(tree, (branch_t){BRANCH_PLACE, id, before, NO_EVENT, 0});
    graph_place_write(graph, id, last);
    return true;
}

bool branches_choose(branches_t *tree, event_id id)
{
    event_kind_t kind = branches_graph(tree)->events[id].kind;
    if (kind == EVENT_READ)
        choose_source(tree, id);
    return kind != EVENT_WRITE || choose_place(tree, id);
}

static void push_revisited_place(branches_t *tree, event_id id, event_id before, event_id reader)
{
    const graph_t *graph = branches_graph(tree);
    if (is_claimed(graph, graph->events[id].location, before))
        return;
    uint32_t variants = event_variants(&graph->events[reader], graph->events[id].value);
    for (uint32_t variant = 0; variant < variants; variant++)
        push(tree, (branch_t){BRANCH_PLACE, id, before, reader, variant});
}

static void revisit(branches_t *tree, event_id reader)
{
    open_level(tree);
    graph_t *graph = branches_graph(tree);
    graph_restrict(graph, &tree->levels[tree->depth - 2].graph, reader);

    event_id id = graph->count - 1;
    const event_t *write = &graph->events[id];
    event_id floor = graph_coherence_floor(graph, reader);
    if (event_is_update(write)) {
        event_id source = graph->events[write->previous].source;
        if (graph_rank(graph, source) >= graph_rank(graph, floor))
            push_revisited_place(tree, id, source, reader);
        return;
    }
    event_id own_floor = graph_coherence_floor(graph, id);
    event_id before = graph_rank(graph, own_floor) > graph_rank(graph, floor) ? own_floor : floor;
    do {
        push_revisited_place(tree, id, before, reader);
        before = graph_next_write(graph, write->location, before);
    } while (before != NO_EVENT);
}

/*
 * An update that changes a claimed write leads only to revisits, which need no run of the subject.
 * Returns whether the read was one.
 */
static bool take_shortcut(branches_t *tree, event_id id)
{
    graph_t *graph = branches_graph(tree);
    const event_t *read = &graph->events[id];
    if (!event_will_write(read) || !is_claimed(graph, read->location, read->source))
        return false;
    event_t write;
    event_second_half(read, &write);
    return !write.silent && !choose_place(tree, graph_append(graph, &write));
}

/*
 * A read that takes a variant is not maximal, so no revisit ever removes it. These counts only
 * grow on the way to an execution, and bounding them loses none that is within the bounds.
 */
static bool is_within_bounds(branches_t *tree, uint32_t new_variant)
{
    const graph_t *graph = branches_graph(tree);
    uint64_t spurious = 0, timeouts = 0;
    for (event_id id = 0; id < graph->count && new_variant != 0; id++) {
        spurious += event_is_spurious(&graph->events[id]);
        timeouts += futex_timed_out(&graph->events[id]);
    }
    tree->skipped_spurious |= spurious > tree->config->spurious;
    tree->skipped_timeouts |= timeouts > tree->config->timeouts;
    return spurious <= tree->config->spurious && timeouts <= tree->config->timeouts;
}

/* Returns whether the branch gives a graph to go on from. */
static bool take(branches_t *tree, branch_t branch)
{
    graph_t *graph = branches_graph(tree);
    graph_truncate(graph, branch.event + 1);
    switch (branch.kind) {
    case BRANCH_READ:
        graph_read_from(graph, branch.event, branch.write, branch.variant);
        return is_within_bounds(tree, branch.variant) && graph_is_consistent(graph) &&
               !take_shortcut(tree, branch.event);
    case BRANCH_PLACE:
        graph_place_write(graph, branch.event, branch.write);
        if (branch.reader != NO_EVENT)
            graph_read_from(graph, branch.reader, branch.event, branch.variant);
        return is_within_bounds(tree, branch.variant) && graph_is_consistent(graph);
    default:
        revisit(tree, branch.reader);
        return false;
    }
}

bool branches_backtrack(branches_t *tree)
{
    while (tree->branch_count > 0) {
        while (tree->levels[tree->depth - 1].first_branch == tree->branch_count)
            tree->depth--;
        if (take(tree, tree->branches[--tree->branch_count]))
            return true;
    }
    return false;
}

void branches_keep_half(branches_t *tree, bool odd)
{
    int32_t shift = odd ? 0 : 1;
    for (int32_t i = 0; i < tree->depth; i++)
        tree->levels[i].first_branch = (tree->levels[i].first_branch + shift) / 2;
    tree->branch_count = (tree->branch_count + shift) / 2;
    for (int32_t i = 0; i < tree->branch_count; i++)
        tree->branches[i] = tree->branches[2 * i + odd];
}
