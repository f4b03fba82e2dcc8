#include "check/loops/rounds.h"

#include "check/explore/calls.h"
#include "support/hash.h"

static bool has_effect(const event_t *event)
{
    return event->kind == EVENT_WRITE ? !event->silent
                                      : event->kind != EVENT_READ && event->kind != EVENT_FENCE;
}

static bool begins_call(const event_t *event)
{
    return event->state != 0;
}

rounds_t rounds_find(const execution_t *execution, unsigned thread)
{
    const thread_t *self = &execution->threads[thread];
    rounds_t rounds = {NO_EVENT, NO_EVENT, NO_EVENT};
    bool quiet = true;
    for (event_id id = self->last; id != NO_EVENT; id = execution->graph->events[id].previous) {
        const event_t *event = &execution->graph->events[id];
        quiet = quiet && !has_effect(event);
        if (event->pc != self->call->pc || !begins_call(event))
            continue;
        if (quiet && rounds.quiet == NO_EVENT && call_matches(self->call, event))
            rounds.quiet = id;
        if (event->state == self->state) {
            *(quiet ? &rounds.idle : &rounds.writing) = id;
            break;
        }
    }
    return rounds;
}

event_id round_start(const graph_t *graph, event_id last, unsigned length)
{
    while (--length > 0)
        last = graph->events[last].previous;
    return last;
}

/* The write of a read-modify-write follows from its read, and the last one may be left out.
 * An offer is no part of the loop. */
static event_id latest_request(const graph_t *graph, event_id id)
{
    while (graph->events[id].role == ROLE_OFFER)
        id = graph->events[id].previous;
    const event_t *event = &graph->events[id];
    return event->kind == EVENT_WRITE && event_is_update(event) ? event->previous : id;
}

bool round_is_repeated(const graph_t *graph, event_id first, event_id last)
{
    event_id now = last, before = graph->events[first].previous;
    for (; before != NO_EVENT; before = graph->events[before].previous) {
        now = latest_request(graph, now);
        before = latest_request(graph, before);
        const event_t *a = &graph->events[now], *b = &graph->events[before];
        if (a->pc != b->pc || a->role != b->role || a->address != b->address ||
            event_seen(a) != event_seen(b) || a->operand != b->operand || a->variant != b->variant)
            return false;
        if (now == first)
            return true;
        now = a->previous;
    }
    return false;
}

/* The round's last write to a location before `end`, which may be NO_EVENT for the whole round. */
static event_id last_write(const graph_t *graph, event_id first, event_id end, int32_t location)
{
    event_id found = NO_EVENT;
    for (event_id id = first; id != end; id = graph->events[id].next)
        if (graph->events[id].kind == EVENT_WRITE && graph->events[id].location == location)
            found = id;
    return found;
}

/* The thread's own write that a read would see in the next round, or NO_EVENT. */
static event_id own_write(const graph_t *graph, event_id first, event_id read)
{
    int32_t location = graph->events[read].location;
    event_id write = last_write(graph, first, read, location);
    return write != NO_EVENT ? write : last_write(graph, read, NO_EVENT, location);
}

bool round_sustains_itself(const graph_t *graph, event_id first)
{
    for (event_id id = first; id != NO_EVENT; id = graph->events[id].next) {
        if (graph->events[id].kind != EVENT_READ)
            continue;
        event_id write = own_write(graph, first, id);
        if (write != NO_EVENT && graph->events[write].value != graph->events[id].value)
            return false;
    }
    return true;
}

event_id round_final_write(const graph_t *graph, event_id first, event_id access)
{
    event_id write = last_write(graph, first, NO_EVENT, graph->events[access].location);
    return write == NO_EVENT ? graph->events[access].source : write;
}

uint64_t round_hash(const graph_t *graph, event_id first, event_id last, bool with_values)
{
    uint64_t hash = 0;
    for (event_id id = first;; id = graph->events[id].next) {
        const event_t *event = &graph->events[id];
        bool counts = event->kind != EVENT_WRITE && event->role != ROLE_OFFER;
        if (counts)
            hash = hash_mix(hash, event->pc);
        if (counts && with_values)
            hash = hash_mix(hash + event->variant, event->value);
        if (id == last)
            return hash;
    }
}

bool round_begins_inside_lock(const graph_t *graph, event_id first)
{
    for (event_id id = first; id != NO_EVENT; id = graph->events[id].next) {
        const event_t *write = &graph->events[id];
        if (write->kind == EVENT_WRITE &&
            write->value == graph->locations[write->location].initial &&
            graph->events[round_final_write(graph, first, id)].value != write->value)
            return true;
    }
    return false;
}

uint64_t round_count_visits(const execution_t *execution, unsigned thread)
{
    uint64_t site = model_call_site(thread), visits = 0;
    for (event_id id = execution->threads[thread].last; id != NO_EVENT;
         id = execution->graph->events[id].previous)
        visits += execution->graph->events[id].site == site;
    return visits;
}
