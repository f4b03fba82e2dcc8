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
        const event_t *earlier = &graph->events[id];
        if (earlier->kind == EVENT_FENCE && order_acquires(earlier->order))
            return;
        if (earlier->kind == EVENT_READ)
            acquire_from(graph, &fence->happened, earlier);
    }
}

/* The thread's latest release store to the same location, whose release sequence goes on. */
static event_id own_release(const graph_t *graph, const event_t *write)
{
    for (event_id id = write->earlier_access; id != NO_EVENT;
         id = graph->events[id].earlier_access) {
        const event_t *earlier = &graph->events[id];
        if (earlier->thread == write->thread && earlier->kind == EVENT_WRITE &&
            order_releases(earlier->order))
            return id;
    }
    return NO_EVENT;
}

static void release(const graph_t *graph, event_t *write)
{
    if (order_releases(write->order)) {
        write->released = write->happened;
    } else {
        event_id head = own_release(graph, write);
        if (write->barrier > head)
            head = write->barrier;
        write->released = head == NO_EVENT ? (view_t){{0}} : graph->events[head].happened;
    }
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
    .weak_cas_can_fail = true,
};
