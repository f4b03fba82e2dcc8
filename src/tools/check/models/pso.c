/*
 * Partial store order: as TSO, but stores to different locations leave the buffer in any order.
 * A release store or fence puts a store barrier first.
 */
#include "check/models/store_buffer.h"

static bool is_store_barrier(const event_t *event)
{
    return (event->kind != EVENT_READ && order_releases(event->order)) || machine_drains(event);
}

/* Whoever sees a store sees all that its thread saw, but its stores only up to the last barrier. */
static void synchronize(const graph_t *graph, event_t *event)
{
    machine_always_synchronizes(graph, event);
    if (is_store_barrier(event)) {
        event->barrier = (event_id)(event - graph->events);
    } else if (event->kind == EVENT_WRITE) {
        int flushed = 0;
        if (event->barrier != NO_EVENT) {
            /* A release store comes after its own barrier, so later stores may pass it. */
            const event_t *barrier = &graph->events[event->barrier];
            flushed = machine_drains(barrier) ? barrier->time : barrier->time - 1;
        }
        event->released.of[event->thread] = (moment_t)flushed;
    }
}

static bool allows(const graph_t *graph)
{
    static const machine_t machine = {
        .buffers = true,
        .forwards = true,
        .is_store_barrier = is_store_barrier,
    };
    return machine_can_run(&machine, graph);
}

static const port_t port = {
    .load = {[MODEL_RELAXED] = {.text = "ld"}},
    .store = {[MODEL_RELAXED] = {.text = "st"},
              [MODEL_RELEASE] = {.text = "stbar; st"},
              [MODEL_SEQ_CST] = {.text = "stbar; swap"}},
    .update = {[MODEL_RELAXED] = {.text = "stbar; cas"}},
    .fence = {[MODEL_RELAXED] = {.text = "nothing"},
              [MODEL_RELEASE] = {.text = "stbar"},
              [MODEL_ACQ_REL] = {.text = "stbar"},
              [MODEL_SEQ_CST] = {.text = "membar #SL|#SS"}},
};

const memory_model_t pso_model = {
    .name = "pso",
    .summary = "partial store order: as tso, and a store may pass an earlier store",
    .synchronize = synchronize,
    .allows = allows,
    .port = &port,
    .loads_stay_in_order = true,
};
