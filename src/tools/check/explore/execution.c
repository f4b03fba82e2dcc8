#include "check/explore/execution.h"

#include "check/explore/calls.h"
#include "check/explore/futex.h"
#include "check/explore/plain.h"
#include "support/array.h"

#include <stdio.h>
#include <stdlib.h>

void execution_init(execution_t *execution, const search_config_t *config)
{
    *execution = (execution_t){.config = config, .shadow = shadow_new(), .numbers_used = 1};
}

void execution_free(execution_t *execution)
{
    shadow_free(execution->shadow);
    free(execution->steps);
}

static step_id append_step(execution_t *execution, const step_t *step)
{
    ARRAY_RESERVE(execution->steps, execution->step_capacity, execution->step_count + 1);
    step_id id = execution->step_count++;
    execution->steps[id] = *step;
    if (execution->on_step)
        execution->on_step(execution->observer, execution, id);
    return id;
}

step_id execution_log(execution_t *execution, unsigned thread, step_kind_t kind,
                      const model_event_t *call)
{
    const thread_t *self = &execution->threads[thread];
    int time = execution->graph->events[self->last].time + (self->ran_ahead ? 3 : 1);
    step_t step = {.kind = (uint8_t)kind,
                   .thread = (uint8_t)thread,
                   .time = (moment_t)time,
                   .event = self->last,
                   .pc = call->pc};
    if (kind == STEP_MARK) {
        step.address = (uintptr_t)call->expected;
        step.value = call->value;
    } else if (kind != STEP_STOP) {
        step.address = call->address;
        step.size = call->size;
        if (kind == STEP_READ && call->size <= sizeof step.value)
            step.value = model_peek(call->address, call->size);
    }
    return append_step(execution, &step);
}

void execution_fail(execution_t *execution, unsigned thread, fault_kind_t kind, step_id step,
                    step_id other, const char *message)
{
    execution->threads[thread].status = THREAD_FAULTED;
    fault_t *fault = &execution->fault;
    if (fault->kind != FAULT_NONE)
        return;
    fault->kind = kind;
    fault->step = step;
    fault->other = other;
    snprintf(fault->message, sizeof fault->message, "%s", message ? message : "");
}

void execution_cut(execution_t *execution, unsigned thread, const char *because)
{
    execution->threads[thread].status = THREAD_CUT;
    execution->threads[thread].cut_because = because;
}

static fault_kind_t race_kind(const execution_t *execution, const access_t *access)
{
    const search_config_t *config = execution->config;
    if (access->frees)
        return FAULT_USE_AFTER_FREE;
    return access->address - config->guarded < config->guarded_size ? FAULT_EXCLUSION : FAULT_RACE;
}

static bool is_in_returned_frame(const access_t *access)
{
    unsigned owner = 0;
    return model_region(access->address, &owner) == MODEL_STACK && owner != access->thread &&
           model_is_dead_stack(access->address);
}

bool execution_access(execution_t *execution, const access_t *access)
{
    conflict_t conflict = {CONFLICT_NONE, NO_STEP};
    fault_kind_t kind = FAULT_USE_AFTER_RETURN;
    const char *message = NULL;
    if (!is_in_returned_frame(access)) {
        conflict = shadow_access(execution->shadow, execution->graph, access, execution->steps);
        switch (conflict.kind) {
        case CONFLICT_NONE:
            return true;
        case CONFLICT_RACE:
            kind = race_kind(execution, access);
            break;
        case CONFLICT_FREED:
            kind = access->frees ? FAULT_DOUBLE_FREE : FAULT_USE_AFTER_FREE;
            break;
        case CONFLICT_MIXED_SIZE:
            kind = FAULT_UNSUPPORTED;
            message = "concurrent atomic accesses of different sizes to the same bytes";
            break;
        }
    }
    execution_fail(execution, access->thread, kind, access->step, conflict.other, message);
    return false;
}

/* The read of a read-modify-write answers for both halves. */
static bool check_atomic(execution_t *execution, const event_t *event, step_id step)
{
    if (futex_owns(event->address) || (event->kind == EVENT_WRITE && event_is_update(event)))
        return true;
    bool updates = event_will_write(event);
    access_t access = {.address = event->address,
                       .size = event->size,
                       .step = step,
                       .thread = event->thread,
                       .time = (moment_t)(event->time + (updates ? 2 : 0)),
                       .writes = updates || event->kind == EVENT_WRITE,
                       .atomic = true,
                       .after = event};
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

static void start_thread(execution_t *execution, unsigned thread, event_id creation)
{
    execution->threads[thread] = (thread_t){.status = THREAD_READY,
                                            .last = NO_EVENT,
                                            .creation = creation,
                                            .round = NO_EVENT,
                                            .lap = NO_EVENT,
                                            .unsettled = NO_STEP};
    while (execution->thread_count < thread)
        execution->threads[execution->thread_count++] = (thread_t){.last = NO_EVENT};
    if (execution->thread_count == thread)
        execution->thread_count++;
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
    plain_run(execution, read->thread, model_resume(read->thread, read->value));
}

static void carry_out(execution_t *execution, event_id id)
{
    const event_t *event = &execution->graph->events[id];
    thread_t *self = &execution->threads[event->thread];
    uint64_t reply = 0;
    if (event_is_kernel(event)) {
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
        start_thread(execution, (unsigned)reply, id);
    } else if (event_is_update(event)) {
        reply = execution->graph->events[event->previous].value;
        self->inside = false;
    }
    plain_run(execution, event->thread, model_resume(event->thread, reply));
}

static bool can_perform(const thread_t *self, const event_t *event)
{
    if (self->status != THREAD_READY && self->status != THREAD_ARRIVED)
        return false;
    return self->inside || event->kind == EVENT_START || call_matches(self->call, event);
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
    step_t step = {STEP_EVENT, event->thread,  event->time, id,
                   event->pc,  event->address, event->size, event->value};
    step_id logged = append_step(execution, &step);
    if (already_done) {
        self->ran_ahead = false;
        if (self->status == THREAD_READY)
            self->status = THREAD_ARRIVED;
        return;
    }
    self->status = THREAD_READY;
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
    execution->step_count = 0;
    execution->plain_work = 0;
    execution->fault.kind = FAULT_NONE;
    execution->diverged = false;
    execution->thread_count = 0;
    start_thread(execution, 0, NO_EVENT);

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
