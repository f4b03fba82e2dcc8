/*
 * Runs a graph on the machine. No step ever disables another, so taking whichever steps are
 * possible, in any order, finishes the graph if any run does.
 */
#include "check/models/store_buffer.h"

#include "support/memory.h"

#include <stdlib.h>

typedef struct {
    bool done;       /* For a write: it has reached memory. */
    int32_t readers; /* Reads still to come of the value that this write replaces. */
} progress_t;

typedef struct {
    const machine_t *machine;
    const graph_t *graph;
    progress_t *progress;
    event_id oldest[MAX_THREADS]; /* The first event that is not done. */
    event_id issue[MAX_THREADS];  /* The next event; the writes between the two are the buffer. */
    event_id left;
} run_t;

bool machine_drains(const event_t *event)
{
    if (event_is_access(event))
        return (event_is_update(event) && event->role != ROLE_MERGE) ||
               (event->kind == EVENT_WRITE && event->order == MODEL_SEQ_CST);
    return event->kind != EVENT_FENCE || event->order == MODEL_SEQ_CST;
}

bool machine_keeps_stores_in_order(const event_t *event)
{
    return event->kind == EVENT_WRITE;
}

void machine_always_synchronizes(const graph_t *graph, event_t *event)
{
    if (event->kind == EVENT_WRITE)
        event->released = event->happened;
    else if (event->kind == EVENT_READ && event->source != NO_EVENT)
        view_join(&event->happened, &graph->events[event->source].released);
}

static bool is_done(const run_t *run, event_id id)
{
    return id == NO_EVENT || run->progress[id].done;
}

static void count_reader(run_t *run, const event_t *read, int32_t change)
{
    event_id overwriter = graph_next_write(run->graph, read->location, read->source);
    if (overwriter != NO_EVENT && read->role != ROLE_MERGE)
        run->progress[overwriter].readers += change;
}

static void complete(run_t *run, event_id id)
{
    const event_t *events = run->graph->events;
    run->progress[id].done = true;
    run->left--;
    if (events[id].kind == EVENT_READ)
        count_reader(run, &events[id], -1);
    event_id *oldest = &run->oldest[events[id].thread];
    while (*oldest != NO_EVENT && run->progress[*oldest].done)
        *oldest = events[*oldest].next;
}

static bool can_complete(const run_t *run, event_id id)
{
    const event_t *event = &run->graph->events[id];
    if (event->kind == EVENT_WRITE)
        return is_done(run, event->co_before) && run->progress[id].readers == 0;
    /* A store to a part of a word takes the other bytes only as it reaches memory. */
    if (event->role == ROLE_MERGE || is_done(run, event->source))
        return true;
    const event_t *source = &run->graph->events[event->source];
    return run->machine->forwards && source->thread == event->thread &&
           source->offset <= event->offset &&
           event->offset + event->part <= source->offset + source->part;
}

static void issue_events(run_t *run, unsigned thread)
{
    const event_t *events = run->graph->events;
    for (event_id id; (id = run->issue[thread]) != NO_EVENT; run->issue[thread] = events[id].next) {
        bool drains = !run->machine->buffers || machine_drains(&events[id]);
        if (!drains && events[id].kind == EVENT_WRITE)
            continue;
        if ((drains && run->oldest[thread] != id) || !can_complete(run, id))
            return;
        complete(run, id);
    }
}

static void flush_buffer(run_t *run, unsigned thread)
{
    const event_t *events = run->graph->events;
    for (event_id id = run->oldest[thread]; id != run->issue[thread]; id = events[id].next) {
        bool behind_a_store =
            run->oldest[thread] != NO_EVENT && events[run->oldest[thread]].time < events[id].time;
        if (behind_a_store && run->machine->is_store_barrier(&events[id]))
            return;
        if (!run->progress[id].done && can_complete(run, id))
            complete(run, id);
    }
}

bool machine_can_run(const machine_t *machine, const graph_t *graph)
{
    run_t run = {.machine = machine, .graph = graph, .left = graph->count};
    run.progress = cli_alloc((size_t)graph->count, sizeof *run.progress);
    for (event_id id = 0; id < graph->count; id++)
        if (graph->events[id].kind == EVENT_READ)
            count_reader(&run, &graph->events[id], 1);
    for (unsigned t = 0; t < graph->threads; t++)
        run.oldest[t] = run.issue[t] = graph->first[t];

    for (event_id before = 0; run.left != 0 && run.left != before;) {
        before = run.left;
        for (unsigned t = 0; t < graph->threads; t++) {
            issue_events(&run, t);
            flush_buffer(&run, t);
        }
    }
    free(run.progress);
    return run.left == 0;
}

const port_t machine_port = {
    .load = {[MODEL_RELAXED] = {.text = "mov"}},
    .store = {[MODEL_RELAXED] = {.text = "mov"}, [MODEL_SEQ_CST] = {.text = "xchg"}},
    .update = {[MODEL_RELAXED] = {.text = "lock rmw"}},
    .fence = {[MODEL_RELAXED] = {.text = "nothing"}, [MODEL_SEQ_CST] = {.text = "mfence"}},
};
