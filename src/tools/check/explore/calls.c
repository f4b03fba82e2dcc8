#include "check/explore/calls.h"

#include "check/explore/futex.h"
#include "check/explore/promises.h"

#include <string.h>

bool call_is_enabled(const execution_t *execution, unsigned thread)
{
    const thread_t *self = &execution->threads[thread];
    if (self->status != THREAD_READY)
        return false;
    if (!self->call || self->call->kind != MODEL_JOIN)
        return true;
    return self->call->value < execution->thread_count &&
           execution->threads[self->call->value].status == THREAD_FINISHED;
}

unsigned call_child_number(execution_t *execution, unsigned thread)
{
    return execution_number_child(execution, thread, execution->threads[thread].children);
}

bool call_matches(const model_event_t *call, const event_t *event)
{
    if (call->pc != event->pc)
        return false;
    switch (call->kind) {
    case MODEL_LOAD:
        return call->address == event->address + event->offset;
    case MODEL_CAS:
        return call->address == event->address + event->offset && call->value == event->operand &&
               call->expected == event->expected;
    case MODEL_STORE:
    case MODEL_RMW:
        return call->address == event->address + event->offset && call->value == event->operand;
    default:
        return !event_is_access(event);
    }
}

static void describe_atomic(const execution_t *execution, model_event_t call, event_t *event)
{
    const search_config_t *config = execution->config;
    if (config->adjust)
        config->adjust(config->context, event->thread, &call);
    event->label = call.label;
    event->order = event->success_order = event->failure_order = call.order;
    if (call.kind == MODEL_FENCE) {
        event->kind = EVENT_FENCE;
        return;
    }
    event->kind = call.kind == MODEL_STORE ? EVENT_WRITE : EVENT_READ;
    event->address = call.address;
    event->size = (uint8_t)call.size;
    if (call.kind != MODEL_LOAD)
        event->value = event->operand = call.value;
    if (call.kind == MODEL_RMW) {
        event->role = ROLE_UPDATE;
        event->operation = call.operation;
    } else if (call.kind == MODEL_CAS) {
        event->role = ROLE_CAS;
        event->expected = call.expected;
        event->failure_order = call.failure_order;
        event->may_be_spurious =
            call.weak && config->model->weak_cas_can_fail && config->spurious != 0;
    }
}

static void describe_fence(event_t *event, event_role_t role, model_order_t order)
{
    event->kind = EVENT_FENCE;
    event->role = role;
    event->order = order;
}

static void describe_first(execution_t *execution, const model_event_t *call, event_t *event)
{
    switch (call->kind) {
    case MODEL_CREATE:
        event->kind = EVENT_CREATE;
        event->value = call_child_number(execution, event->thread);
        break;
    case MODEL_JOIN:
        event->kind = EVENT_JOIN;
        event->value = call->value;
        event->source = execution->threads[call->value].last;
        break;
    case MODEL_EXIT:
        event->kind = EVENT_FINISH;
        event->value = call->value;
        break;
    case MODEL_LIGHT_FENCE:
        describe_fence(event, ROLE_LIGHT_FENCE, MODEL_RELAXED);
        break;
    case MODEL_HEAVY_FENCE:
        describe_fence(event, ROLE_HEAVY_FENCE, MODEL_SEQ_CST);
        break;
    case MODEL_SLEEP:
        describe_fence(event, ROLE_SLEEP_FENCE, MODEL_SEQ_CST);
        break;
    case MODEL_WAKE:
        describe_fence(event, ROLE_WAKE_FENCE, MODEL_SEQ_CST);
        break;
    default:
        describe_atomic(execution, *call, event);
        break;
    }
}

static int32_t locate(execution_t *execution, const event_t *access)
{
    graph_t *graph = execution->graph;
    const binding_t *binding = shadow_binding(execution->shadow, access->address, access->size);
    if (futex_owns(access->address))
        return binding ? binding->location : graph_add_location(graph, 0);
    /* The compiler's own stores to a reused stack slot are not reported, so compare with memory. */
    uint64_t held = model_peek(access->address, access->size);
    if (binding && held == graph_value(graph, binding->location, binding->stored))
        return binding->location;
    return graph_add_location(graph, held);
}

static uint16_t events_since(const graph_t *graph, const thread_t *self, event_id first)
{
    if (first == NO_EVENT)
        return 0;
    return (uint16_t)((graph->events[self->last].time - graph->events[first].time) / 2 + 1);
}

event_id call_append_event(execution_t *execution, unsigned thread)
{
    graph_t *graph = execution->graph;
    const thread_t *self = &execution->threads[thread];
    event_t event;
    if (execution_owes_write(execution, thread)) {
        event_second_half(&graph->events[self->last], &event);
        return graph_append(graph, &event);
    }

    memset(&event, 0, offsetof(event_t, causes));
    event.thread = (uint8_t)thread;
    event.label = MODEL_UNLABELED;
    if (promises_describe(execution, &event)) {
        if (event_is_access(&event))
            event.location = locate(execution, &event);
        return graph_append(graph, &event);
    }
    if (!self->call) {
        event.kind = EVENT_START;
        event.source = self->creation;
        return graph_append(graph, &event);
    }
    event.pc = self->call->pc;
    if (self->inside) {
        futex_describe_next(execution, &event);
    } else {
        describe_first(execution, self->call, &event);
        event.state = self->state;
        event.site = execution->config->loop_bound != UNBOUNDED ? model_call_site(thread) : 0;
        event.retry = self->retry;
        event.round_length = events_since(graph, self, self->round);
        event.neutral_length = events_since(graph, self, self->neutral);
    }
    if (event_is_access(&event)) {
        widths_apply(&execution->widths, &event);
        promises_substitute(execution, &event);
    }
    if (event_is_access(&event))
        event.location = locate(execution, &event);
    return graph_append(graph, &event);
}
