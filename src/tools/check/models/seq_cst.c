/*
 * With po program order, hb happens-before, mo coherence order, rb from a read to the writes
 * after the one that it saw, and eco the closure of mo, rb and reads-from:
 *
 *     scb = po | po(other location); hb; po(other location) | hb(same location) | mo | rb
 *     psc = (SC event | SC fence; hb?); scb; (SC event | hb?; SC fence)
 *         | SC fence; (hb | hb; eco; hb); SC fence
 *
 * psc contains po, so what precedes an event in it is a prefix of each thread: a view. The
 * relation has no cycle if the threads can be consumed in an order that respects those views.
 */
#include "check/models/seq_cst.h"

#include "support/memory.h"

#include <stdlib.h>

/* What precedes an event in psc. */
typedef struct {
    view_t events; /* All seq_cst events in here. */
    view_t fences; /* The seq_cst fences in here. */
} needs_t;

/* The highest coherence keys of a location among the events that happen before a fence. */
typedef struct {
    int32_t access, write;
} horizon_t;

typedef struct {
    const graph_t *graph;
    event_id *by_time[MAX_THREADS];
    horizon_t *horizons;
    event_id head[MAX_THREADS];       /* The first seq_cst event not yet consumed. */
    event_id head_fence[MAX_THREADS]; /* Likewise among the fences. */
    needs_t needs[MAX_THREADS];       /* Of each head. */
} order_t;

static bool is_seq_cst(const event_t *event)
{
    return event->order == MODEL_SEQ_CST;
}

static const event_t *latest_in(const order_t *order, const view_t *view, unsigned thread)
{
    int index = view->of[thread] / 2 - 1;
    /* NOLINTNEXTLINE(clang-analyzer-core.NullDereference): a thread in a view has events. */
    return index < 0 ? NULL : &order->graph->events[order->by_time[thread][index]];
}

static const event_t *previous_elsewhere(const graph_t *graph, const event_t *event)
{
    for (event_id id = event->previous; id != NO_EVENT; id = graph->events[id].previous) {
        const event_t *earlier = &graph->events[id];
        if (!event_is_access(event) || !event_is_access(earlier) ||
            earlier->address != event->address)
            return earlier;
    }
    return NULL;
}

static void access_needs(const order_t *order, const event_t *access, needs_t *needs)
{
    const graph_t *graph = order->graph;
    if (access->previous != NO_EVENT)
        needs->fences = graph->events[access->previous].happened;

    const event_t *entry = previous_elsewhere(graph, access);
    for (unsigned t = 0; entry && t < graph->threads; t++) {
        const event_t *exit = t == access->thread ? NULL : latest_in(order, &entry->happened, t);
        const event_t *earlier = exit ? previous_elsewhere(graph, exit) : NULL;
        if (earlier)
            needs->events.of[t] = earlier->time;
    }

    int32_t key = access->kind == EVENT_WRITE ? graph_coherence_key(graph, access) : 0;
    for (event_id id = graph->locations[access->location].latest_access; id != NO_EVENT;
         id = graph->events[id].earlier_access) {
        const event_t *other = &graph->events[id];
        if (other == access ||
            (!view_has(&access->happened, other) && graph_coherence_key(graph, other) >= key))
            continue;
        view_join(&needs->fences, &other->happened);
        if (is_seq_cst(other))
            view_raise(&needs->events, other->thread, other->time);
    }
}

static void find_horizons(const order_t *order, const event_t *fence)
{
    const graph_t *graph = order->graph;
    for (int32_t l = 0; l < graph->location_count; l++)
        order->horizons[l] = (horizon_t){0, 0};
    for (const event_t *event = graph->events; event < graph->events + graph->count; event++) {
        if (!event_is_access(event) || !view_has(&fence->happened, event))
            continue;
        horizon_t *horizon = &order->horizons[event->location];
        int32_t key = graph_coherence_key(graph, event);
        if (key > horizon->access)
            horizon->access = key;
        if (key > horizon->write && event->kind == EVENT_WRITE)
            horizon->write = key;
    }
}

/* Whether an access happens before another to its location, which happens before the fence. */
static bool reaches_by_location(const graph_t *graph, const event_t *access, const event_t *fence)
{
    for (event_id id = graph->locations[access->location].latest_access; id != NO_EVENT;
         id = graph->events[id].earlier_access) {
        const event_t *other = &graph->events[id];
        if (other != access && view_has(&other->happened, access) &&
            view_has(&fence->happened, other))
            return true;
    }
    return false;
}

static void fence_needs(const order_t *order, const event_t *fence, needs_t *needs)
{
    const graph_t *graph = order->graph;
    needs->fences = fence->happened;
    for (unsigned t = 0; t < graph->threads; t++) {
        const event_t *last = latest_in(order, &fence->happened, t);
        if (!last)
            continue;
        bool reaches =
            is_seq_cst(last) && event_is_access(last) && reaches_by_location(graph, last, fence);
        needs->events.of[t] = (moment_t)(reaches ? last->time : last->time - 2);
    }

    find_horizons(order, fence);
    for (const event_t *event = graph->events; event < graph->events + graph->count; event++) {
        if (!event_is_access(event))
            continue;
        int32_t key = graph_coherence_key(graph, event);
        const horizon_t *horizon = &order->horizons[event->location];
        if (key < horizon->access)
            view_join(&needs->fences, &event->happened);
        if (key < horizon->write && is_seq_cst(event))
            view_raise(&needs->events, event->thread, event->time);
    }
}

static event_id next_seq_cst(const graph_t *graph, event_id id, bool fence)
{
    while (id != NO_EVENT &&
           !(is_seq_cst(&graph->events[id]) && (!fence || graph->events[id].kind == EVENT_FENCE)))
        id = graph->events[id].next;
    return id;
}

static void move_head(order_t *order, unsigned thread, event_id from)
{
    const graph_t *graph = order->graph;
    event_id head = order->head[thread] = next_seq_cst(graph, from, false);
    if (head == NO_EVENT) {
        order->head_fence[thread] = NO_EVENT;
        return;
    }
    /* Ids grow along a thread. */
    if (order->head_fence[thread] != NO_EVENT && order->head_fence[thread] < head)
        order->head_fence[thread] = next_seq_cst(graph, head, true);
    order->needs[thread] = (needs_t){{{0}}, {{0}}};
    if (graph->events[head].kind == EVENT_FENCE)
        fence_needs(order, &graph->events[head], &order->needs[thread]);
    else
        access_needs(order, &graph->events[head], &order->needs[thread]);
}

static bool is_ready(const order_t *order, unsigned thread)
{
    const event_t *events = order->graph->events;
    const needs_t *needs = &order->needs[thread];
    for (unsigned t = 0; t < order->graph->threads; t++) {
        if (t == thread || order->head[t] == NO_EVENT)
            continue;
        event_id fence = order->head_fence[t];
        if (view_has(&needs->events, &events[order->head[t]]) ||
            (fence != NO_EVENT && view_has(&needs->fences, &events[fence])))
            return false;
    }
    return true;
}

static bool consume_all(order_t *order)
{
    const graph_t *graph = order->graph;
    for (unsigned t = 0; t < graph->threads; t++) {
        order->head_fence[t] = next_seq_cst(graph, graph->first[t], true);
        move_head(order, t, graph->first[t]);
    }
    for (;;) {
        bool moved = false;
        unsigned unfinished = 0;
        for (unsigned t = 0; t < graph->threads; t++) {
            for (; order->head[t] != NO_EVENT && is_ready(order, t); moved = true)
                move_head(order, t, graph->events[order->head[t]].next);
            unfinished += order->head[t] != NO_EVENT;
        }
        if (unfinished < 2 || !moved)
            return unfinished < 2;
    }
}

bool seq_cst_order_exists(const graph_t *graph)
{
    /* A cycle within one thread would break coherence. */
    uint32_t threads = 0;
    for (event_id id = 0; id < graph->count; id++)
        if (is_seq_cst(&graph->events[id]))
            threads |= UINT32_C(1) << graph->events[id].thread;
    if ((threads & (threads - 1)) == 0)
        return true;

    order_t order = {.graph = graph};
    order.horizons = cli_alloc((size_t)graph->location_count + 1, sizeof *order.horizons);
    event_id *ids = cli_alloc((size_t)graph->count, sizeof *ids), *end = ids;
    for (unsigned t = 0; t < graph->threads; t++) {
        order.by_time[t] = end;
        for (event_id id = graph->first[t]; id != NO_EVENT; id = graph->events[id].next)
            *end++ = id;
    }
    bool exists = consume_all(&order);
    free(ids);
    free(order.horizons);
    return exists;
}
