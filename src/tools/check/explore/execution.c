#include "check/explore/execution.h"

#include "support/array.h"

#include <stdio.h>
#include <stdlib.h>

void execution_init(execution_t *execution, const search_config_t *config)
{
    *execution = (execution_t){.config = config, .shadow = shadow_new(), .numbers_used = 1};
    lifetimes_init(&execution->lifetimes, !config->on_execution);
}

void execution_free(execution_t *execution)
{
    shadow_free(execution->shadow);
    lifetimes_free(&execution->lifetimes);
    free(execution->widths.words);
    offers_free(&execution->offers);
    free(execution->steps);
}

unsigned execution_number_child(execution_t *execution, unsigned thread, unsigned child)
{
    uint8_t *number = &execution->numbers[thread][child];
    if (*number == 0 && execution->numbers_used < MAX_THREADS)
        *number = (uint8_t)execution->numbers_used++;
    return *number;
}

void execution_start_thread(execution_t *execution, unsigned thread, event_id creation)
{
    execution->threads[thread] = (thread_t){.status = THREAD_READY,
                                            .last = NO_EVENT,
                                            .creation = creation,
                                            .round = NO_EVENT,
                                            .neutral = NO_EVENT,
                                            .unsettled = NO_STEP};
    while (execution->thread_count < thread)
        execution->threads[execution->thread_count++] = (thread_t){.last = NO_EVENT};
    if (execution->thread_count == thread)
        execution->thread_count++;
}

step_id execution_append_step(execution_t *execution, const step_t *step)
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
    } else if (kind == STEP_RETURN) {
        step.address = call->returned;
        step.pc = call->returned_pc;
    } else if (kind != STEP_STOP) {
        step.is_volatile = call->is_volatile && kind <= STEP_WRITE;
        step.address = call->address;
        step.size = call->size;
        if (kind == STEP_READ && call->size <= sizeof step.value)
            step.value = model_peek(call->address, call->size);
    }
    return execution_append_step(execution, &step);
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

/* The search starts again, so the fault that this leaves is never shown. */
static void widen(execution_t *execution, step_id one, step_id other)
{
    const step_t *steps = execution->steps;
    const step_t *wider = &steps[steps[one].size > steps[other].size ? one : other];
    widths_add(&execution->widths, (width_t){wider->address, wider->size});
}

bool execution_access(execution_t *execution, const access_t *access)
{
    conflict_t conflict =
        lifetimes_access(&execution->lifetimes, execution->graph, access, execution->steps);
    if (conflict.kind == CONFLICT_NONE)
        conflict = shadow_access(execution->shadow, execution->graph, access, execution->steps);
    fault_kind_t kind = FAULT_USE_AFTER_RETURN;
    switch (conflict.kind) {
    case CONFLICT_NONE:
        return true;
    case CONFLICT_RACE:
        kind = race_kind(execution, access);
        break;
    case CONFLICT_FREED:
        kind = access->frees ? FAULT_DOUBLE_FREE : FAULT_USE_AFTER_FREE;
        break;
    case CONFLICT_RETURNED:
        break;
    case CONFLICT_MIXED_SIZE:
        kind = FAULT_UNSUPPORTED;
        widen(execution, access->step, conflict.other);
        break;
    }
    execution_fail(execution, access->thread, kind, access->step, conflict.other, NULL);
    return false;
}

/* A value of several such bytes is taken for fresh even where it was copied to. */
bool execution_check_fresh(execution_t *execution, const access_t *access, uint64_t value)
{
    const uint64_t fresh = UINT64_MAX / UINT8_MAX * MODEL_FRESH;
    if (access->size > sizeof value || value != fresh >> 8 * (sizeof value - access->size) ||
        model_region(access->address, NULL) != MODEL_HEAP ||
        (access->size < sizeof(uint32_t) &&
         shadow_was_written(execution->shadow, access->address, access->size)))
        return true;
    execution_fail(execution, access->thread, FAULT_UNINITIALIZED, access->step, NO_STEP, NULL);
    return false;
}
