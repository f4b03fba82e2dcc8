#include "check/explore/ending.h"

#include "check/loops/rounds.h"

/* Whether memory will stay as a held thread's last round found or left it. */
static bool is_final(const execution_t *execution, event_id first, event_id id)
{
    const graph_t *graph = execution->graph;
    const event_t *access = &graph->events[id];
    event_id write = round_final_write(graph, first, id);
    for (event_id later = graph_next_write(graph, access->location, write); later != NO_EVENT;
         later = graph->events[later].co_after)
        if (!graph->events[later].silent && !execution_is_held(execution, later))
            return false;
    return !event_is_spurious(access) && graph_value(graph, access->location, write) ==
                                             graph_final_value(graph, access->location);
}

static bool could_go_on(const execution_t *execution, unsigned thread)
{
    const thread_t *self = &execution->threads[thread];
    const graph_t *graph = execution->graph;
    event_id first = execution_held_round(self);
    if (first == NO_EVENT)
        return self->status == THREAD_DISCARDED || self->status == THREAD_CUT;
    for (event_id id = first; id != NO_EVENT; id = graph->events[id].next)
        if (event_is_access(&graph->events[id]) && !is_final(execution, first, id))
            return true;
    return !round_sustains_itself(graph, first);
}

/* Whether a neutral round keeps writing a location that another held thread accesses. */
static bool neutral_rounds_interfere(const execution_t *execution)
{
    const graph_t *graph = execution->graph;
    for (event_id id = 0; id < graph->count; id++) {
        const event_t *write = &graph->events[id];
        if (write->kind != EVENT_WRITE || write->silent || !execution_is_held(execution, id))
            continue;
        for (event_id other = graph->locations[write->location].latest_access; other != NO_EVENT;
             other = graph->events[other].earlier_access)
            if (graph->events[other].thread != write->thread && execution_is_held(execution, other))
                return true;
    }
    return false;
}

ending_t ending_of(const execution_t *execution)
{
    /* Returning from main(), unlike pthread_exit(), ends the program whatever others wait for. */
    const thread_t *main_thread = &execution->threads[0];
    bool ended = main_thread->status == THREAD_FINISHED && !main_thread->call->expected;
    bool all_finished = true;
    for (unsigned t = 0; t < execution->thread_count; t++) {
        if (could_go_on(execution, t))
            return ENDING_BLOCKED;
        thread_status_t status = execution->threads[t].status;
        ended |= status == THREAD_EXITED || status == THREAD_FAULTED;
        all_finished &= status == THREAD_FINISHED || status == THREAD_UNBORN;
    }
    if (ended || all_finished)
        return ENDING_COMPLETE;
    return neutral_rounds_interfere(execution) ? ENDING_LIVELOCK : ENDING_HANG;
}

/* Such a read fails revisit.c's test of maximality, and always will. */
static bool passed_over_a_choice(const graph_t *graph, event_id id)
{
    const event_t *read = &graph->events[id];
    event_id settled = read->source > id ? read->source : id;
    for (event_id later = graph_next_write(graph, read->location, read->source); later != NO_EVENT;
         later = graph->events[later].co_after)
        if (later < settled)
            return true;
    return event_is_spurious(read);
}

/* Only a revisit of its last read could let a stopped thread keep its promise. */
static bool breaks_promise(const graph_t *graph, event_id id)
{
    for (;; id = graph->events[id].previous) {
        const event_t *event = &graph->events[id];
        if (event->role == ROLE_OFFER && event->variant != 0)
            return true;
        if (event->kind == EVENT_READ && event->role != ROLE_OFFER)
            return event->variant != 0 || passed_over_a_choice(graph, id);
    }
}

bool ending_is_stale_wait(const execution_t *execution, unsigned thread)
{
    const thread_t *self = &execution->threads[thread];
    if (self->status != THREAD_WAITING && self->status != THREAD_ASLEEP &&
        self->status != THREAD_DISCARDED)
        return false;
    const graph_t *graph = execution->graph;
    if (self->proxies != 0 && breaks_promise(graph, self->last))
        return true;
    event_id first = self->status == THREAD_WAITING ? self->round : self->last;
    for (event_id id = self->last;; id = graph->events[id].previous) {
        if (graph->events[id].kind == EVENT_READ)
            return passed_over_a_choice(graph, id);
        if (id == first)
            return false;
    }
}
