/*
 * Execution graphs: events, joined by program order, reads-from and coherence order.
 *
 * A graph stands for all the interleavings that make every read see the same write and put the
 * writes to each location in the same order.
 *
 * To walk a thread:     for (id = graph->first[t]; id != NO_EVENT; id = graph->events[id].next)
 * A location's writes:  from location->first_write, by `co_after`
 * All of its accesses:  from location->latest_access, by `earlier_access`
 */
#ifndef CHECK_GRAPH_GRAPH_H
#define CHECK_GRAPH_GRAPH_H

#include "check/graph/event.h"

typedef struct memory_model memory_model_t;
typedef struct graph graph_t;

/* The part of a model that a graph calls as it grows: see memory_model.h. */
typedef void synchronize_t(const graph_t *graph, event_t *event);

/*
 * An atomic variable, from one plain write over it until the next. Without a data race such a
 * write is ordered with every other access, so what follows it can be a new location, and an
 * address may have several.
 */
typedef struct {
    uint64_t initial;
    event_id first_write, last_write; /* In coherence order. */
    event_id latest_access;
} location_t;

struct graph {
    const memory_model_t *model;
    synchronize_t *synchronize;
    bool loads_can_disagree; /* As in the model. */
    event_t *events;
    event_id count, capacity;
    location_t *locations;
    int32_t location_count, location_capacity;
    event_id first[MAX_THREADS], last[MAX_THREADS];
    unsigned threads; /* No event has a thread number as high as this. */
};

void graph_init(graph_t *graph, const memory_model_t *model, synchronize_t *synchronize);
void graph_free(graph_t *graph);

/* Adds a location. The next event to be added must access it. */
int32_t graph_add_location(graph_t *graph, uint64_t initial);

/*
 * Adds an event at the end of its thread. A read then needs graph_read_from(), and a write
 * graph_place_write(). Pointers to events do not survive this call.
 */
event_id graph_append(graph_t *graph, const event_t *request);

/* Sets or changes what a read sees. It must be the last event of its thread. */
void graph_read_from(graph_t *graph, event_id read, event_id write, uint32_t variant);

/* Puts a write, or moves it, right after `before` in coherence order. */
void graph_place_write(graph_t *graph, event_id write, event_id before);

/* Removes all but the first `count` events. */
void graph_truncate(graph_t *graph, event_id count);

/*
 * Makes `copy` the part of `graph` in which its last event, a write, can be read by `read`: the
 * events up to the read, and the causes of the write. The read keeps its id. The write comes last
 * and has no place in coherence order yet.
 */
void graph_restrict(graph_t *copy, const graph_t *graph, event_id read);

/*
 * The last write in coherence order that an access's thread knows of before the access, itself or
 * through happens-before. The access can neither read an earlier one nor be placed before it.
 */
event_id graph_coherence_floor(const graph_t *graph, event_id access);

static inline int32_t graph_rank(const graph_t *graph, event_id write)
{
    return write == NO_EVENT ? 0 : graph->events[write].rank;
}

/* The write after `write`, which may be the initial value, in a location's coherence order. */
static inline event_id graph_next_write(const graph_t *graph, int32_t location, event_id write)
{
    return write == NO_EVENT ? graph->locations[location].first_write
                             : graph->events[write].co_after;
}

static inline uint64_t graph_value(const graph_t *graph, int32_t location, event_id write)
{
    return write == NO_EVENT ? graph->locations[location].initial : graph->events[write].value;
}

static inline uint64_t graph_final_value(const graph_t *graph, int32_t location)
{
    return graph_value(graph, location, graph->locations[location].last_write);
}

/* Orders the accesses to one location: each write, then its readers, then the next write. */
static inline int32_t graph_coherence_key(const graph_t *graph, const event_t *access)
{
    return access->kind == EVENT_WRITE ? 2 * access->rank
                                       : 2 * graph_rank(graph, access->source) + 1;
}

/* The event itself or, for a ROLE_FULFIL, the access that it stands for. */
static inline const event_t *graph_request(const graph_t *graph, const event_t *event)
{
    if (event->role != ROLE_FULFIL)
        return event;
    return &graph->events[graph->events[graph->first[event->value]].next];
}

/* The ROLE_OFFER at which a proxy's access was promised. */
static inline const event_t *graph_offer_of(const graph_t *graph, unsigned proxy)
{
    return &graph->events[graph->events[graph->first[proxy]].source];
}

/* Whether `a` happens before `b`, or is `b`. */
static inline bool graph_happens_before(const graph_t *graph, event_id a, event_id b)
{
    return view_has(&graph->events[b].happened, &graph->events[a]);
}

#endif
