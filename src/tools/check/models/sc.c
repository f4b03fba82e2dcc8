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

/* The same model as axioms, for litmus tests. */
static bool axioms(const candidate_t *x)
{
    return is_acyclic(ANY(x->po, x->rf, x->co, x->fr));
}

static const port_t port = {
    .load = {[MODEL_RELAXED] = {.text = "read"}},
    .store = {[MODEL_RELAXED] = {.text = "write"}},
    .update = {[MODEL_RELAXED] = {.text = "rmw"}},
    .fence = {[MODEL_RELAXED] = {.text = "nothing"}},
};

const memory_model_t sc_model = {
    .name = "sc",
    .summary = "sequential consistency: nothing is reordered",
    .synchronize = machine_always_synchronizes,
    .allows = allows,
    .axioms = axioms,
    .port = &port,
    .loads_stay_in_order = true,
};
