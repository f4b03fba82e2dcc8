#include "check/analyses/labels/chains.h"

#include "support/array.h"

#include <stdlib.h>

struct chain_clocks {
    view_t after;  /* What has a chain to all that comes after the event in its thread. */
    view_t passed; /* Of a write: what has a chain to all that comes after a read of it. */
    /* The same for chains on the event's own location, which may start at a link. */
    view_t after_here, passed_here;
    view_t before_here; /* What has such a chain to the event itself. */
};

static const struct chain_clocks no_clocks;

static const struct chain_clocks *clocks_of(const chains_t *chains, event_id event)
{
    return event == NO_EVENT ? &no_clocks : &chains->clocks[event];
}

static event_id previous_here(const graph_t *graph, const event_t *access)
{
    event_id id = access->previous;
    while (id != NO_EVENT &&
           !(event_is_access(&graph->events[id]) && graph->events[id].location == access->location))
        id = graph->events[id].previous;
    return id;
}

static void link_read(chains_t *chains, const shared_access_t *read, struct chain_clocks *own)
{
    const event_t *events = chains->accesses->graph->events;
    event_id source = accesses_source(chains->accesses, read, false);
    const struct chain_clocks *seen = clocks_of(chains, events[read->event].source);
    view_join(&own->after, &seen->passed);
    view_join(&own->after_here, &seen->passed_here);

    /* A write and a read of it, with no program order between them, are not yet a chain. */
    view_t without_source = seen->passed_here;
    if (source != NO_EVENT && without_source.of[events[source].thread] == events[source].time)
        without_source.of[events[source].thread]--;
    view_join(&own->before_here, &without_source);
}

static void link_write(const event_t *write, struct chain_clocks *own)
{
    view_join(&own->passed, &own->after);
    view_raise(&own->passed, write->thread, write->time - 1);
    view_join(&own->passed_here, &own->after_here);
    view_raise(&own->passed_here, write->thread, write->time);
}

static void add_event(chains_t *chains, event_id id, const bool *usable)
{
    const graph_t *graph = chains->accesses->graph;
    const event_t *event = &graph->events[id];
    struct chain_clocks *own = &chains->clocks[id];
    *own = (struct chain_clocks){.after = clocks_of(chains, event->previous)->after};
    if (!event_is_access(event)) {
        /* Creating and joining a thread order too. */
        if ((event->kind == EVENT_START || event->kind == EVENT_JOIN) &&
            event->source != NO_EVENT) {
            const event_t *source = &graph->events[event->source];
            view_join(&own->after, &chains->clocks[event->source].after);
            view_raise(&own->after, source->thread, source->time);
        }
        return;
    }
    own->after_here = own->before_here = clocks_of(chains, previous_here(graph, event))->after_here;
    if (event->kind == EVENT_WRITE && event_is_update(event)) {
        /* Whatever its label, an RMW passes on the write that it read. */
        const struct chain_clocks *seen = clocks_of(chains, graph->events[event->previous].source);
        own->passed = seen->passed;
        own->passed_here = seen->passed_here;
    }
    const shared_access_t *access = accesses_of_event(chains->accesses, id);
    if (!access || (usable && !usable[2 * access->site + access->writes]))
        return;
    if (access->writes)
        link_write(event, own);
    else
        link_read(chains, access, own);
}

void chains_build(chains_t *chains, const accesses_t *accesses, const execution_t *execution,
                  const bool *usable)
{
    chains->accesses = accesses;
    ARRAY_RESERVE(chains->clocks, chains->capacity, accesses->graph->count);
    for (step_id id = 0; id < execution->step_count; id++)
        if (execution->steps[id].kind == STEP_EVENT)
            add_event(chains, execution->steps[id].event, usable);
}

static bool leads_to(const chains_t *chains, const shared_access_t *u, const shared_access_t *v)
{
    const event_t *events = chains->accesses->graph->events;
    if (u->thread == v->thread)
        return u->step < v->step;
    bool is_plain = v->site == NO_SITE;
    if (clocks_of(chains, is_plain ? v->event : events[v->event].previous)->after.of[u->thread] >=
        u->time)
        return true;
    return !is_plain && chains->clocks[v->event].before_here.of[u->thread] >= u->time;
}

bool chains_join(const chains_t *chains, conflict_pair_t pair)
{
    if (leads_to(chains, pair.a, pair.b) || leads_to(chains, pair.b, pair.a))
        return true;
    const accesses_t *all = chains->accesses;
    for (const shared_access_t *write = all->items; write < all->items + all->count; write++) {
        if (!write->writes || write->erased || write->address != pair.a->address ||
            write->address != pair.b->address)
            continue;
        if ((leads_to(chains, pair.a, write) && leads_to(chains, write, pair.b)) ||
            (leads_to(chains, pair.b, write) && leads_to(chains, write, pair.a)))
            return true;
    }
    return false;
}

void chains_free(chains_t *chains)
{
    free(chains->clocks);
}
