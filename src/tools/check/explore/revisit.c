/*
 * A revisit deletes what was added after the read, apart from the causes of the write. Many graphs
 * differ only in what is deleted, and so would give the same result. TruSt revisits from just one
 * of them: that in which the read and every deleted event were added maximally, each reading or
 * becoming the last write. That is why no execution is explored twice, with no record of any.
 */
#include "check/explore/revisit.h"

/* Whether a write would be there when `id` was added, had the new write's causes come first. */
static bool was_present(const graph_t *graph, event_id write, event_id id, const view_t *causes)
{
    return write <= id || view_has(causes, &graph->events[write]);
}

static bool was_added_maximally(const graph_t *graph, event_id id, const view_t *causes)
{
    const event_t *event = &graph->events[id];
    if (!event_is_access(event))
        return true;
    event_id write = event->kind == EVENT_READ ? event->source : id;
    if (event->variant != 0 || event->revisited != NO_EVENT ||
        !was_present(graph, write, id, causes))
        return false;
    for (event_id later = graph_next_write(graph, event->location, write); later != NO_EVENT;
         later = graph->events[later].co_after)
        if (was_present(graph, later, id, causes))
            return false;
    return true;
}

void revisit_find(const graph_t *graph, void (*found)(void *context, event_id read), void *context)
{
    const event_t *write = &graph->events[graph->count - 1];
    event_id unchecked = graph->count - 2;
    for (event_id id = write->earlier_access; id != NO_EVENT;
         id = graph->events[id].earlier_access) {
        if (graph->events[id].kind != EVENT_READ || view_has(&write->causes, &graph->events[id]))
            continue;
        for (; unchecked >= id; unchecked--)
            if (!view_has(&write->causes, &graph->events[unchecked]) &&
                !was_added_maximally(graph, unchecked, &write->causes))
                return;
        found(context, id);
    }
}
