#include "check/loops/laps.h"

#include "check/loops/rounds.h"

typedef struct {
    const execution_t *execution;
    const event_t *first, *end; /* `end` is the event after the lap. */
} lap_t;

static bool is_in_lap(const lap_t *lap, event_id id)
{
    if (id == NO_EVENT)
        return false;
    const event_t *event = &lap->execution->graph->events[id];
    return event->thread == lap->first->thread && event->time >= lap->first->time &&
           event->time < lap->end->time;
}

/* What a waiter does in its failed round is erased anyway. */
static bool is_erased(const lap_t *lap, event_id id)
{
    const execution_t *execution = lap->execution;
    return is_in_lap(lap, id) ||
           (execution->threads[execution->graph->events[id].thread].status == THREAD_WAITING &&
            execution_is_held(execution, id));
}

static bool releases_no_more(const event_t *write, const event_t *other)
{
    for (unsigned t = 0; t < MAX_THREADS; t++)
        if (write->released.of[t] > other->released.of[t])
            return false;
    return true;
}

/* Whether every reader of a write could as well read the last one before it that is not erased. */
static bool can_be_erased(const lap_t *lap, event_id id)
{
    const graph_t *graph = lap->execution->graph;
    const event_t *write = &graph->events[id];
    event_id before = write->co_before;
    while (before != NO_EVENT && is_erased(lap, before))
        before = graph->events[before].co_before;
    if (graph_value(graph, write->location, before) == write->value &&
        (before == NO_EVENT || releases_no_more(&graph->events[before], write)))
        return true;

    /* Otherwise it must have no readers, and the lap itself must overwrite it. */
    for (event_id other = graph->locations[write->location].latest_access; other != NO_EVENT;
         other = graph->events[other].earlier_access)
        if (graph->events[other].source == id && !is_erased(lap, other))
            return false;
    for (event_id after = write->co_after; after != NO_EVENT && is_erased(lap, after);
         after = graph->events[after].co_after)
        if (is_in_lap(lap, after))
            return true;
    return false;
}

const event_t *laps_find_seen(const execution_t *execution)
{
    const graph_t *graph = execution->graph;
    for (const event_t *end = graph->events; end < graph->events + graph->count; end++) {
        if (end->lap_length == 0)
            continue;
        event_id first = round_start(graph, end->previous, end->lap_length);
        lap_t lap = {execution, &graph->events[first], end};
        for (event_id id = first; is_in_lap(&lap, id); id = graph->events[id].next)
            if (graph->events[id].kind == EVENT_WRITE && !can_be_erased(&lap, id))
                return &graph->events[id];
    }
    return NULL;
}
