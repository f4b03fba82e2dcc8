#include "check/loops/net_effect.h"

#include "check/loops/rounds.h"

typedef struct {
    const execution_t *execution;
    const event_t *first, *end; /* `end` is the event after the neutral round. */
} neutral_round_t;

static bool is_in_round(const neutral_round_t *neutral, event_id id)
{
    if (id == NO_EVENT)
        return false;
    const event_t *event = &neutral->execution->graph->events[id];
    return event->thread == neutral->first->thread && event->time >= neutral->first->time &&
           event->time < neutral->end->time;
}

/* What a waiter does in its failed round is erased anyway. */
static bool is_erased(const neutral_round_t *neutral, event_id id)
{
    const execution_t *execution = neutral->execution;
    return is_in_round(neutral, id) ||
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
static bool can_be_erased(const neutral_round_t *neutral, event_id id)
{
    const graph_t *graph = neutral->execution->graph;
    const event_t *write = &graph->events[id];
    event_id before = write->co_before;
    while (before != NO_EVENT && is_erased(neutral, before))
        before = graph->events[before].co_before;
    if (graph_value(graph, write->location, before) == write->value &&
        (before == NO_EVENT || releases_no_more(&graph->events[before], write)))
        return true;

    /* Otherwise it must have no readers, and the neutral round itself must overwrite it. */
    for (event_id other = graph->locations[write->location].latest_access; other != NO_EVENT;
         other = graph->events[other].earlier_access)
        if (graph->events[other].source == id && !is_erased(neutral, other))
            return false;
    for (event_id after = write->co_after; after != NO_EVENT && is_erased(neutral, after);
         after = graph->events[after].co_after)
        if (is_in_round(neutral, after))
            return true;
    return false;
}

const event_t *net_effect_find_visible(const execution_t *execution)
{
    const graph_t *graph = execution->graph;
    for (const event_t *end = graph->events; end < graph->events + graph->count; end++) {
        if (end->neutral_length == 0)
            continue;
        event_id first = round_start(graph, end->previous, end->neutral_length);
        neutral_round_t neutral = {execution, &graph->events[first], end};
        for (event_id id = first; is_in_round(&neutral, id); id = graph->events[id].next)
            if (graph->events[id].kind == EVENT_WRITE && !can_be_erased(&neutral, id))
                return &graph->events[id];
    }
    return NULL;
}
