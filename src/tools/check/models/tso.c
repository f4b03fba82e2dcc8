/* Total store order, as on x86 and SPARC: a first-in, first-out buffer that its processor reads. */
#include "check/models/store_buffer.h"

static bool allows(const graph_t *graph)
{
    static const machine_t machine = {
        .buffers = true,
        .forwards = true,
        .is_store_barrier = machine_keeps_stores_in_order,
    };
    return machine_can_run(&machine, graph);
}

const memory_model_t tso_model = {
    .name = "tso",
    .summary = "total store order (x86): a load may pass an earlier store",
    .synchronize = machine_always_synchronizes,
    .allows = allows,
    .loads_stay_in_order = true,
};
