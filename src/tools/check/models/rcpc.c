/*
 * Release consistency with processor-consistent special accesses (Gharachorloo and others, 1990).
 * As RCsc, but a special read may pass a special write, and no write need reach all processors at
 * once. Where the port says "kept SC", it undoes both, as real code does with read-modify-writes.
 */
#include "check/models/axioms/classic.h"

static bool axioms(const candidate_t *x)
{
    relation_t special = only(x, SPECIAL), kept_sc = only(x, SEQ_CST);
    relation_t among_special =
        except(THEN(special, x->po, special), THEN(x->writes, x->po, x->reads));
    relation_t kept = ANY(acquire_release_order(x), among_special, THEN(kept_sc, x->po, kept_sc));
    return is_coherent(x) && runs_with_some_atomic_writes(x, kept, only(x, IS_WRITE | SEQ_CST));
}

const memory_model_t rcpc_model = {
    .name = "rcpc",
    .summary = "as rcsc, but an acquire may pass a release, which may reach some threads first",
    .synchronize = ported_synchronize,
    .allows = ported_graph_is_allowed,
    .axioms = axioms,
    .port = &release_consistency_port,
    .load_buffering = BUFFERING_ALLOWED,
};
