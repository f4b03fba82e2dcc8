/*
 * RC11, the repaired C11 model of Lahav, Vafeiadis, Kang, Hur and Dreyer (2017).
 *
 * Of its four axioms, the search keeps coherence, atomicity and no-thin-air. This file defines
 * happens-before, and seq_cst.c checks the fourth.
 */
#include "check/models/memory_model.h"
#include "check/models/seq_cst.h"

static void acquire_from(const graph_t *graph, view_t *view, const event_t *read)
{
    if (read->source != NO_EVENT)
        view_join(view, &graph->events[read->source].released);
}

/* An acquire fence makes the reads before it acquire. */
static void acquire_earlier_reads(const graph_t *graph, event_t *fence)
{
    for (event_id id = fence->previous; id != NO_EVENT; id = graph->events[id].previous) {
        const event_t *earlier = graph_request(graph, &graph->events[id]);
        if (earlier->kind == EVENT_FENCE && order_acquires(earlier->order))
            return;
        if (earlier->kind == EVENT_READ && earlier->role != ROLE_MERGE)
            acquire_from(graph, &fence->happened, earlier);
    }
}

/* As in C++20, only read-modify-writes continue a release sequence. */
static void release(const graph_t *graph, event_t *write)
{
    if (order_releases(write->order))
        write->released = write->happened;
    else if (write->barrier != NO_EVENT)
        write->released = graph->events[write->barrier].happened;
    else
        write->released = (view_t){{0}};
    if (event_is_update(write))
        acquire_from(graph, &write->released, &graph->events[write->previous]);
}

static void synchronize(const graph_t *graph, event_t *event)
{
    if (event->kind == EVENT_WRITE) {
        release(graph, event);
    } else if (event->kind == EVENT_READ) {
        if (order_acquires(event->order))
            acquire_from(graph, &event->happened, event);
    } else if (event->kind == EVENT_FENCE) {
        if (order_acquires(event->order))
            acquire_earlier_reads(graph, event);
        if (order_releases(event->order))
            event->barrier = (event_id)(event - graph->events);
    }
}

const memory_model_t rc11_model = {
    .name = "rc11",
    .summary = "repaired C11: all that portable code must survive, short of load buffering",
    .synchronize = synchronize,
    .allows = seq_cst_order_exists,
    .load_buffering = BUFFERING_ASSUMED_AWAY,
    .weak_cas_can_fail = true,
};
