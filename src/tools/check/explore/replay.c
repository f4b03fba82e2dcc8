#include "check/explore/replay.h"

#include "check/explore/calls.h"
#include "check/explore/futex.h"
#include "check/explore/plain.h"
#include "check/explore/promises.h"

/* The read of a read-modify-write answers for both halves. */
static bool check_atomic(execution_t *execution, const event_t *event, step_id step)
{
    if (futex_owns(event->address) || (event->kind == EVENT_WRITE && event_is_update(event)))
        return true;
    bool updates = event_will_write(event);
    access_t access = {.address = event->address + event->offset,
                       .size = event->part,
                       .width = event->size,
                       .step = step,
                       .thread = event->thread,
                       .time = (moment_t)(event->time + (updates ? 2 : 0)),
                       .writes = updates || event->kind == EVENT_WRITE,
                       .atomic = true,
                       .after = event};
    if (event->kind == EVENT_READ && widths_hide_reordering(execution->graph, event)) {
        execution_fail(execution, event->thread, FAULT_UNSUPPORTED, step, NO_STEP,
                       "a load that may pass a store to another part of its word, where the word "
                       "is also accessed whole");
        return false;
    }
    bool uses_value = event->kind == EVENT_READ && event->role != ROLE_MERGE &&
                      (event->role != ROLE_UPDATE || event->operation != MODEL_EXCHANGE);
    if (uses_value && (event->source == NO_EVENT || event->part != event->size) &&
        !execution_check_fresh(execution, &access, event_seen(event)))
        return false;
    return execution_access(execution, &access);
}

/* Memory holds the last write so far in coherence order, which is all that a plain read may see. */
static void update_memory(execution_t *execution, event_id id)
{
    const graph_t *graph = execution->graph;
    const event_t *event = &graph->events[id];
    binding_t *binding =
        shadow_bind(execution->shadow, event->address, event->size, event->location);
    if (event->kind != EVENT_WRITE || event->rank < graph_rank(graph, binding->stored))
        return;
    binding->stored = id;
    if (!futex_owns(event->address))
        model_poke(event->address, event->size, event->value);
}

static void finish_read(execution_t *execution, const event_t *read)
{
    thread_t *self = &execution->threads[read->thread];
    if (read->variant != 0) {
        plain_run(execution, read->thread, model_resume_spuriously(read->thread));
        return;
    }
    if (event_will_write(read)) {
        /* If the write changes nothing and the loop comes round, it need not be added at all. */
        self->ran_ahead = event_written_value(read) == read->value;
        self->inside = !self->ran_ahead;
        if (self->inside)
            return;
    }
    plain_run(execution, read->thread, model_resume(read->thread, event_seen(read)));
}

static void carry_out(execution_t *execution, event_id id)
{
    const event_t *event = &execution->graph->events[id];
    thread_t *self = &execution->threads[event->thread];
    uint64_t reply = 0;
    if (event->by_proxy || event->role == ROLE_OFFER) {
        promises_perform(execution, id);
        return;
    }
    if (event->role == ROLE_FULFIL) {
        const event_t *access = graph_request(execution->graph, event);
        reply = access->kind == EVENT_READ ? event_seen(access) : 0;
    } else if (event_is_kernel(event)) {
        self->inside = !futex_perform(execution, event, &reply);
        if (self->inside)
            return;
    } else if (event->kind == EVENT_READ) {
        finish_read(execution, event);
        return;
    } else if (event->kind == EVENT_FINISH) {
        self->status = THREAD_FINISHED;
        return;
    } else if (event->kind == EVENT_CREATE) {
        reply = event->value;
        self->children++;
        execution_start_thread(execution, (unsigned)reply, id);
    } else if (event_is_update(event)) {
        reply = event_seen(&execution->graph->events[event->previous]);
        self->inside = false;
    }
    plain_run(execution, event->thread, model_resume(event->thread, reply));
}

static bool can_perform(const thread_t *self, const event_t *event)
{
    if (self->status != THREAD_READY && self->status != THREAD_ARRIVED)
        return false;
    return self->inside || event->kind == EVENT_START || event->by_proxy ||
           event->role == ROLE_OFFER || call_matches(self->call, event);
}

void execution_perform(execution_t *execution, event_id id)
{
    const event_t *event = &execution->graph->events[id];
    thread_t *self = &execution->threads[event->thread];
    bool already_done = self->ran_ahead || (self->status == THREAD_FAULTED &&
                                            execution_owes_write(execution, event->thread));
    if (!already_done && !can_perform(self, event)) {
        execution->diverged = true;
        return;
    }
    self->last = id;
    step_t step = {STEP_EVENT, event->thread,  false,       event->time, id,
                   event->pc,  event->address, event->size, event->value};
    step_id logged = execution_append_step(execution, &step);
    if (already_done) {
        self->ran_ahead = false;
        if (self->status == THREAD_READY)
            self->status = THREAD_ARRIVED;
        return;
    }
    self->status = THREAD_READY;
    if (event->state != 0 && !promises_begin_call(execution, event))
        return;
    if (event_is_access(event)) {
        if (!check_atomic(execution, event, logged))
            return;
        update_memory(execution, id);
    }
    carry_out(execution, id);
}

static void replay_event(execution_t *execution, event_id id)
{
    if (execution->before_event)
        execution->before_event(execution->observer, execution, id);
    if (!execution->diverged)
        execution_perform(execution, id);
}

void execution_replay(execution_t *execution)
{
    model_reset();
    shadow_reset(execution->shadow);
    lifetimes_reset(&execution->lifetimes);
    execution->step_count = 0;
    execution->plain_work = 0;
    execution->fault.kind = FAULT_NONE;
    execution->diverged = execution->is_spent = execution->has_promised = false;
    execution->thread_count = 0;
    execution_start_thread(execution, 0, NO_EVENT);

    /* A revisited read was added before the write that it sees, and waits for it. */
    const graph_t *graph = execution->graph;
    for (event_id id = 0; id < graph->count && !execution->diverged; id++) {
        if (graph->events[id].source > id)
            continue;
        replay_event(execution, id);
        if (graph->events[id].revisited != NO_EVENT)
            replay_event(execution, graph->events[id].revisited);
    }
}
