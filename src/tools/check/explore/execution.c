#include "check/explore/execution.h"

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
    } else if (kind != STEP_STOP) {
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
