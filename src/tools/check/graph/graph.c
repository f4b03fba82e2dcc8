#include "check/graph/graph.h"

#include "support/array.h"

#include <stdlib.h>
#include <string.h>

static void clear(graph_t *graph)
{
    graph->count = graph->location_count = 0;
    graph->threads = 0;
    for (unsigned t = 0; t < MAX_THREADS; t++)
        graph->first[t] = graph->last[t] = NO_EVENT;
}

void graph_init(graph_t *graph, const memory_model_t *model, synchronize_t *synchronize)
{
    *graph = (graph_t){.model = model, .synchronize = synchronize};
    clear(graph);
}

void graph_free(graph_t *graph)
{
    free(graph->events);
    free(graph->locations);
}

int32_t graph_add_location(graph_t *graph, uint64_t initial)
{
    ARRAY_RESERVE(graph->locations, graph->location_capacity, graph->location_count + 1);
    graph->locations[graph->location_count] = (location_t){initial, NO_EVENT, NO_EVENT, NO_EVENT};
    return graph->location_count++;
}

static void compute_views(const graph_t *graph, event_t *event)
{
    if (event->previous == NO_EVENT) {
        event->causes = event->happened = (view_t){{0}};
        event->barrier = NO_EVENT;
    } else {
        const event_t *previous = &graph->events[event->previous];
        event->causes = previous->causes;
        event->happened = previous->happened;
        event->barrier = previous->barrier;
    }
    event->causes.of[event->thread] = event->happened.of[event->thread] = event->time;
    if (event->source != NO_EVENT) {
        const event_t *source = &graph->events[event->source];
        view_join(&event->causes, &source->causes);
        if (event->kind != EVENT_READ)
            view_join(&event->happened, &source->happened);
        if (event->by_proxy && event->kind == EVENT_START)
            event->barrier = source->barrier;
    }
    if (event->role == ROLE_MERGE && event->kind == EVENT_READ)
        return;
    graph->synchronize(graph, event);
    event_id kept = event->role == ROLE_MERGE ? graph->events[event->previous].source : NO_EVENT;
    if (kept != NO_EVENT)
        view_join(&event->released, &graph->events[kept].released);
}

/* Joins the event just past the end of the array to its thread and its location. */
static event_id link_event(graph_t *graph)
{
    event_id id = graph->count++;
    event_t *event = &graph->events[id];
    event->previous = graph->last[event->thread];
    event->next = event->co_before = event->co_after = NO_EVENT;
    event->rank = 0;
    if (event->previous == NO_EVENT) {
        event->time = 2;
        graph->first[event->thread] = id;
    } else {
        event->time = (moment_t)(graph->events[event->previous].time + 2);
        graph->events[event->previous].next = id;
    }
    graph->last[event->thread] = id;
    if (event->thread >= graph->threads)
        graph->threads = event->thread + 1U;
    if (event_is_access(event)) {
        event->earlier_access = graph->locations[event->location].latest_access;
        graph->locations[event->location].latest_access = id;
    }
    return id;
}

event_id graph_append(graph_t *graph, const event_t *request)
{
    ARRAY_RESERVE(graph->events, graph->capacity, graph->count + 1);
    event_t *event = &graph->events[graph->count];
    memcpy(event, request, offsetof(event_t, causes));
    event->revisited = NO_EVENT;
    if (event->kind != EVENT_START && event->kind != EVENT_JOIN)
        event->source = NO_EVENT;
    event_id id = link_event(graph);
    if (event->kind != EVENT_READ)
        compute_views(graph, event);
    return id;
}

void graph_read_from(graph_t *graph, event_id read, event_id write, uint32_t variant)
{
    event_t *event = &graph->events[read];
    if (event->source > read)
        graph->events[event->source].revisited = NO_EVENT;
    if (write > read)
        graph->events[write].revisited = read;
    event->source = write;
    event_resolve(event, graph_value(graph, event->location, write), variant);
    compute_views(graph, event);
}

/* Makes two writes neighbours in coherence order. Either may be the end of the list. */
static void chain(graph_t *graph, location_t *location, event_id before, event_id after)
{
    *(before == NO_EVENT ? &location->first_write : &graph->events[before].co_after) = after;
    *(after == NO_EVENT ? &location->last_write : &graph->events[after].co_before) = before;
}

static void renumber(graph_t *graph, event_id from)
{
    for (event_id id = from; id != NO_EVENT; id = graph->events[id].co_after)
        graph->events[id].rank = graph_rank(graph, graph->events[id].co_before) + 1;
}

static void unplace(graph_t *graph, event_t *write)
{
    if (write->rank == 0)
        return;
    chain(graph, &graph->locations[write->location], write->co_before, write->co_after);
    renumber(graph, write->co_after);
    write->rank = 0;
}

void graph_place_write(graph_t *graph, event_id write, event_id before)
{
    event_t *event = &graph->events[write];
    location_t *location = &graph->locations[event->location];
    unplace(graph, event);
    event_id after = graph_next_write(graph, event->location, before);
    chain(graph, location, before, write);
    chain(graph, location, write, after);
    renumber(graph, write);
}

void graph_truncate(graph_t *graph, event_id count)
{
    while (graph->count > count) {
        event_t *event = &graph->events[--graph->count];
        graph->last[event->thread] = event->previous;
        if (event->previous == NO_EVENT)
            graph->first[event->thread] = NO_EVENT;
        else
            graph->events[event->previous].next = NO_EVENT;
        if (!event_is_access(event))
            continue;
        unplace(graph, event);
        graph->locations[event->location].latest_access = event->earlier_access;
        /* Locations are in the order of their first accesses, so an unused one is the last. */
        if (event->earlier_access == NO_EVENT)
            graph->location_count--;
    }
}

static event_id renamed(const event_id *names, event_id id)
{
    return id == NO_EVENT ? NO_EVENT : names[id];
}

static void copy_coherence(graph_t *copy, const graph_t *graph, const event_id *names)
{
    for (int32_t l = 0; l < graph->location_count; l++) {
        event_id before = NO_EVENT;
        for (event_id id = graph->locations[l].first_write; id != NO_EVENT;
             id = graph->events[id].co_after) {
            if (names[id] == NO_EVENT || id == graph->count - 1)
                continue;
            graph_place_write(copy, names[id], before);
            before = names[id];
        }
    }
}

void graph_restrict(graph_t *copy, const graph_t *graph, event_id read)
{
    const view_t *causes = &graph->events[graph->count - 1].causes;
    event_id *names =
        cli_resize(NULL, (size_t)graph->count + (size_t)graph->location_count, sizeof *names);
    int32_t *locations = names + graph->count;
    event_id kept = 0;
    for (event_id id = 0; id < graph->count; id++)
        names[id] = id <= read || view_has(causes, &graph->events[id]) ? kept++ : NO_EVENT;
    for (int32_t l = 0; l < graph->location_count; l++)
        locations[l] = -1;

    clear(copy);
    ARRAY_RESERVE(copy->events, copy->capacity, kept);
    for (event_id id = 0; id < graph->count; id++) {
        if (names[id] == NO_EVENT)
            continue;
        event_t *event = &copy->events[copy->count];
        *event = graph->events[id];
        event->source = renamed(names, event->source);
        event->revisited = renamed(names, event->revisited);
        event->barrier = renamed(names, event->barrier);
        if (event_is_access(event)) {
            int32_t l = event->location;
            if (locations[l] < 0)
                locations[l] = graph_add_location(copy, graph->locations[l].initial);
            event->location = locations[l];
        }
        link_event(copy);
    }
    copy_coherence(copy, graph, names);
    free(names);
}

event_id graph_coherence_floor(const graph_t *graph, event_id access)
{
    const event_t *event = &graph->events[access];
    event_id floor = NO_EVENT;
    if (event->previous == NO_EVENT)
        return floor;
    const view_t *known = &graph->events[event->previous].happened;
    for (event_id id = graph->locations[event->location].latest_access; id != NO_EVENT;
         id = graph->events[id].earlier_access) {
        const event_t *other = &graph->events[id];
        if (!view_has(known, other) || (other->kind == EVENT_READ && graph->loads_can_disagree))
            continue;
        event_id seen = other->kind == EVENT_WRITE ? id : other->source;
        if (graph_rank(graph, seen) > graph_rank(graph, floor))
            floor = seen;
    }
    return floor;
}
