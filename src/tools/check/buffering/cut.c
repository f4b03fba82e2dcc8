/*
 * Some events stay behind the read under every port: those that an acquire, a release, a fence,
 * a shared location or a dependency keeps behind it, the reads that see such a write, and so on. If
 * the write is not among them, each path to it leaves that set at a store which follows one of its
 * reads and is free to pass. Those stores are a cut: once they are promised, the read no longer
 * causes the write. To leave an event out of the set costs only time, since the axioms have the
 * last word.
 */
#include "check/buffering/cut.h"

#include "check/buffering/dependencies.h"
#include "check/models/memory_model.h"
#include "support/memory.h"

#include <stdlib.h>

typedef struct {
    bool is_behind;
    bool is_seen; /* By a cause of the write, in another thread. */
} mark_t;

typedef struct {
    execution_t *execution;
    const graph_t *graph;
    event_id read;
    mark_t *marks;
    uint32_t *readers;                      /* For each location, threads with a read in the set. */
    const event_t *first_read[MAX_THREADS]; /* In the set. */
    const event_t *fence[MAX_THREADS];      /* All that follows it is in the set. */
} cut_t;

/* A proxy's access is judged from where it was promised. */
static const event_t *position_of(const graph_t *graph, const event_t *event)
{
    return event->by_proxy ? graph_offer_of(graph, event->thread) : event;
}

static bool follows(const event_t *event, const event_t *earlier)
{
    return earlier && earlier->time < event->time;
}

static bool depends_on_set(const cut_t *cut, const event_t *write)
{
    const graph_t *graph = cut->graph;
    if (cut->execution->config->ignore_dependencies || write->by_proxy ||
        !cut->first_read[write->thread])
        return false;
    event_id store = event_is_update(write) ? write->previous : (event_id)(write - graph->events);
    for (event_id id = (event_id)(cut->first_read[write->thread] - graph->events); id != store;
         id = graph->events[id].next) {
        const event_t *request = graph_request(graph, &graph->events[id]);
        if (cut->marks[request - graph->events].is_behind &&
            dependency_exists(cut->execution, id, store))
            return true;
    }
    return false;
}

static bool write_is_behind(const cut_t *cut, const event_t *write)
{
    const event_t *at = position_of(cut->graph, write);
    return follows(at, cut->fence[at->thread]) ||
           (event_is_update(write) && cut->marks[write->previous].is_behind) ||
           (cut->readers[write->location] >> write->thread & 1) != 0 ||
           (follows(at, cut->first_read[at->thread]) &&
            order_releases(port_order(cut->graph->model->port, write))) ||
           depends_on_set(cut, write);
}

/* `call` is the read, or the event that stands for it. */
static void take_read(cut_t *cut, const event_t *call, const event_t *read)
{
    if (!cut->first_read[call->thread])
        cut->first_read[call->thread] = call;
    if (read->kind == EVENT_READ)
        cut->readers[read->location] |= UINT32_C(1) << call->thread;
    bool keeps_all = read->kind != EVENT_READ || event_is_kernel(read) ||
                     order_acquires(port_order(cut->graph->model->port, read));
    if (keeps_all && !cut->fence[call->thread])
        cut->fence[call->thread] = call;
}

static void visit(cut_t *cut, event_id id)
{
    const graph_t *graph = cut->graph;
    const event_t *event = &graph->events[id], *request = graph_request(graph, event);
    mark_t *mark = &cut->marks[id];
    if (event->role == ROLE_FULFIL) {
        if (request->kind == EVENT_READ && cut->marks[request - graph->events].is_behind)
            take_read(cut, event, request);
    } else if (event->kind == EVENT_WRITE) {
        mark->is_behind = write_is_behind(cut, event);
    } else if (event->kind == EVENT_READ || event->source != NO_EVENT) {
        bool is_external = event->source != NO_EVENT &&
                           position_of(graph, &graph->events[event->source])->thread !=
                               position_of(graph, event)->thread;
        if (is_external)
            cut->marks[event->source].is_seen = true;
        mark->is_behind = id == cut->read || (is_external && cut->marks[event->source].is_behind);
        if (mark->is_behind && !event->by_proxy)
            take_read(cut, event, event);
    } else if (cut->first_read[event->thread] &&
               (event->kind != EVENT_FENCE || event->order != MODEL_RELAXED)) {
        mark->is_behind = true;
        take_read(cut, event, event);
    }
}

static void offer(offers_t *offers, const cut_t *cut, const event_t *write)
{
    const graph_t *graph = cut->graph;
    event_t access = event_is_update(write) ? graph->events[write->previous] : *write;
    const event_t *at = position_of(graph, &access), *first = cut->first_read[at->thread];
    if (!follows(at, first))
        return;
    unsigned skips = write->by_proxy ? offers->items[at->operand].skips : 0;
    for (const event_t *event = first; event->time < at->time; event = &graph->events[event->next])
        skips += event_asks_the_same(graph_request(graph, event), &access);
    access.thread = at->thread;
    offers_add(offers, first->state, &access, skips);
}

void cut_offer(execution_t *execution, event_id read)
{
    const graph_t *graph = execution->graph;
    const event_id last = graph->count - 1;
    const view_t *causes = &graph->events[last].causes;
    cut_t cut = {.execution = execution,
                 .graph = graph,
                 .read = read,
                 .marks = cli_alloc((size_t)graph->count, sizeof *cut.marks),
                 .readers = cli_alloc((size_t)graph->location_count, sizeof *cut.readers)};
    /* A revisited read was added before the write that it sees, and is visited after it. */
    for (event_id id = 0; id <= last; id++) {
        const event_t *event = &graph->events[id];
        if (event->source > id || !view_has(causes, event))
            continue;
        visit(&cut, id);
        if (event->revisited != NO_EVENT && view_has(causes, &graph->events[event->revisited]))
            visit(&cut, event->revisited);
    }
    cut.marks[last].is_seen = true;
    for (event_id id = 0; id <= last && !cut.marks[last].is_behind; id++)
        if (graph->events[id].kind == EVENT_WRITE && cut.marks[id].is_seen &&
            !cut.marks[id].is_behind)
            offer(&execution->offers, &cut, &graph->events[id]);
    free(cut.marks);
    free(cut.readers);
}
