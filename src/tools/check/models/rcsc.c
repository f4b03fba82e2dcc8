/*
 * Release consistency with sequentially consistent special accesses (Gharachorloo and others,
 * 1990). Nothing passes an earlier acquire, a release passes nothing, and special accesses
 * (acquires, releases and nsync accesses) do not pass each other.
 */
#include "check/models/axioms/classic.h"

static bool axioms(const candidate_t *x)
{
    relation_t special = only(x, SPECIAL);
    relation_t kept = ANY(acquire_release_order(x), THEN(special, x->po, special));
    return is_coherent(x) && runs_with_some_atomic_writes(x, kept, only(x, IS_WRITE | SPECIAL));
}

const memory_model_t rcsc_model = {
    .name = "rcsc",
    .summary = "release consistency: acquires and releases order one way, and are sc themselves",
    .synchronize = ported_synchronize,
    .allows = ported_graph_is_allowed,
    .axioms = axioms,
    .port = &release_consistency_port,
    .load_buffering = BUFFERING_ALLOWED,
};
