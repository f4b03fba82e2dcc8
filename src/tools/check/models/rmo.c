/*
 * Relaxed memory order (The SPARC Architecture Manual, Version 9, appendix D): as Alpha, but with
 * a MEMBAR for each of the four kinds of pair, and even two loads of one location may swap.
 */
#include "check/models/axioms/classic.h"

static bool axioms(const candidate_t *x)
{
    relation_t not_two_loads = except(x->po_loc, THEN(x->reads, x->po_loc, x->reads));
    return is_acyclic(ANY(not_two_loads, x->rf, x->co, x->fr)) &&
           runs_with_atomic_writes(x, relation_empty());
}

/*
 * #LS is #LoadStore, and so on. A relaxed load is a bare load here, to show the model as it is.
 * That is weaker than C11, which keeps two loads of one location in order.
 */
static const port_t port = {
    .load = {[MODEL_RELAXED] = {"ld"},
             [MODEL_ACQUIRE] = {"ld; membar #LL|#LS", .after = FENCE_ACQUIRE},
             [MODEL_SEQ_CST] = {"ld; membar #LL|#LS", .after = FENCE_ACQUIRE}},
    .store = {[MODEL_RELAXED] = {"st"},
              [MODEL_RELEASE] = {"membar #LS|#SS; st", FENCE_RELEASE},
              [MODEL_SEQ_CST] = {"membar #LS|#SS; st; membar #SL", FENCE_RELEASE,
                                 .after = FENCE_WR}},
    .update = {[MODEL_RELAXED] = {"cas"},
               [MODEL_ACQUIRE] = {"cas; membar #LL|#LS", .after = FENCE_ACQUIRE},
               [MODEL_RELEASE] = {"membar #LS|#SS; cas", FENCE_RELEASE},
               [MODEL_ACQ_REL] = {"membar #LS|#SS; cas; membar #LL|#LS", FENCE_RELEASE,
                                  .after = FENCE_ACQUIRE},
               [MODEL_SEQ_CST] = {"membar #LS|#SS; cas; membar #LL|#LS|#SL", FENCE_RELEASE,
                                  .after = FENCE_ACQUIRE | FENCE_WR}},
    .fence = {[MODEL_RELAXED] = {"nothing"},
              [MODEL_ACQUIRE] = {"membar #LL|#LS", FENCE_ACQUIRE},
              [MODEL_RELEASE] = {"membar #LS|#SS", FENCE_RELEASE},
              [MODEL_ACQ_REL] = {"membar #LL|#LS|#SS", FENCE_ACQ_REL},
              [MODEL_SEQ_CST] = {"membar #LL|#LS|#SL|#SS", FENCE_FULL}},
};

const memory_model_t rmo_model = {
    .name = "rmo",
    .summary = "SPARC's relaxed memory order: as alpha, and two loads of one location may swap",
    .synchronize = ported_synchronize,
    .allows = ported_graph_is_allowed,
    .axioms = axioms,
    .port = &port,
    .load_buffering = BUFFERING_ALLOWED,
    .loads_can_disagree = true,
};
