/* Total store order, as on x86 and SPARC: a first-in, first-out buffer that its processor reads. */
#include "check/models/axioms/classic.h"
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

/* The same model as axioms, for litmus tests: x86-TSO of Owens, Sarkar and Sewell (2009). */
static bool axioms(const candidate_t *x)
{
    relation_t accesses = ANY(x->reads, x->writes), locked = only(x, AMO);
    relation_t kept = ANY(THEN(x->reads, x->po, accesses), THEN(x->writes, x->po, x->writes),
                          THEN(locked, x->po, accesses), THEN(accesses, x->po, locked));
    return is_coherent(x) && runs_with_atomic_writes(x, kept);
}

const memory_model_t tso_model = {
    .name = "tso",
    .summary = "total store order (x86): a load may pass an earlier store",
    .synchronize = machine_always_synchronizes,
    .allows = allows,
    .axioms = axioms,
    .port = &machine_port,
    .loads_stay_in_order = true,
};
