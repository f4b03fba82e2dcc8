/* IBM System/370: as TSO, but a load waits until its own store to that place has drained. */
#include "check/models/store_buffer.h"

static bool allows(const graph_t *graph)
{
    static const machine_t machine = {
        .buffers = true,
        .forwards = false,
        .is_store_barrier = machine_keeps_stores_in_order,
    };
    return machine_can_run(&machine, graph);
}

const memory_model_t ibm370_model = {
    .name = "ibm370",
    .summary = "as tso, but no thread reads its own store before the others can",
    .synchronize = machine_always_synchronizes,
    .allows = allows,
    .port = &machine_port,
    .loads_stay_in_order = true,
};
