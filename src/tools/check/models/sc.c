/* Sequential consistency (Lamport, 1979): every execution is an interleaving of the threads. */
#include "check/models/store_buffer.h"

static bool allows(const graph_t *graph)
{
    static const machine_t machine = {
        .buffers = false,
        .forwards = false,
        .is_store_barrier = machine_keeps_stores_in_order,
    };
    return machine_can_run(&machine, graph);
}

const memory_model_t sc_model = {
    .name = "sc",
    .summary = "sequential consistency: nothing is reordered",
    .synchronize = machine_always_synchronizes,
    .allows = allows,
    .loads_stay_in_order = true,
};
