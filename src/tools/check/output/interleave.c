#include "check/output/interleave.h"

#include "support/memory.h"

enum {
    UNPLACED = -1
};

typedef struct {
    const graph_t *graph;
    const view_t *view;
    interleaving_t order;
    event_id head[MAX_THREADS];
    int32_t placed;
} merge_t;

static bool is_pending(const merge_t *merge, event_id id)
{
    return id != NO_EVENT && merge->order.positions[id] == UNPLACED &&
           view_has(merge->view, &merge->graph->events[id]);
}

/* An event of another thread that would come before this one in any interleaving. */
static event_id blocker(const merge_t *merge, event_id id)
{
    const graph_t *graph = merge->graph;
    const event_t *event = &graph->events[id];
    if (is_pending(merge, event->source))
        return event->source;
    if (!event_is_access(event))
        return NO_EVENT;
    bool updates = event_will_write(event) && is_pending(merge, event->next);
    int32_t key = graph_coherence_key(graph, event) + updates;
    for (event_id other = graph->locations[event->location].latest_access; other != NO_EVENT;
         other = graph->events[other].earlier_access)
        if (other != id && is_pending(merge, other) &&
            graph_coherence_key(graph, &graph->events[other]) < key)
            return other;
    return NO_EVENT;
}

static void place(merge_t *merge, unsigned thread)
{
    const event_t *event;
    do {
        event = &merge->graph->events[merge->head[thread]];
        merge->order.positions[merge->head[thread]] = merge->placed++;
        merge->head[thread] = event->next;
    } while (event_will_write(event) && is_pending(merge, event->next));
}

static bool place_what_is_ready(merge_t *merge)
{
    int32_t before = merge->placed;
    for (unsigned t = 0; t < merge->graph->threads; t++)
        while (is_pending(merge, merge->head[t]) && blocker(merge, merge->head[t]) == NO_EVENT)
            place(merge, t);
    return merge->placed != before;
}

/* Every thread waits for another, so following the waits leads into a cycle. */
static void find_cycle(merge_t *merge, unsigned thread)
{
    const event_t *events = merge->graph->events;
    for (unsigned i = 0; i < MAX_THREADS; i++)
        thread = events[blocker(merge, merge->head[thread])].thread;
    unsigned first = thread;
    do {
        event_id later = blocker(merge, merge->head[thread]);
        thread = events[later].thread;
        merge->order.cycle[merge->order.cycle_length++] =
            (event_pair_t){merge->head[thread], later};
    } while (thread != first);
}

/* A store is the best to let through, since it can be thought of as still on its way. */
static unsigned thread_to_force(const merge_t *merge)
{
    unsigned best = MAX_THREADS;
    for (unsigned t = 0; t < merge->graph->threads; t++) {
        if (!is_pending(merge, merge->head[t]))
            continue;
        const event_t *event = &merge->graph->events[merge->head[t]];
        if (event->kind == EVENT_WRITE)
            return t;
        if (best == MAX_THREADS && !is_pending(merge, event->source))
            best = t;
    }
    return best;
}

interleaving_t interleave(const graph_t *graph, const view_t *view)
{
    merge_t merge = {.graph = graph, .view = view};
    merge.order.positions = cli_alloc((size_t)graph->count, sizeof *merge.order.positions);
    for (event_id id = 0; id < graph->count; id++)
        merge.order.positions[id] = UNPLACED;
    for (unsigned t = 0; t < graph->threads; t++)
        merge.head[t] = graph->first[t];
    for (;;) {
        if (place_what_is_ready(&merge))
            continue;
        unsigned thread = thread_to_force(&merge);
        if (thread == MAX_THREADS)
            return merge.order;
        if (merge.order.cycle_length == 0)
            find_cycle(&merge, thread);
        place(&merge, thread);
    }
}
