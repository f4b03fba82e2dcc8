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
    .load = {[MODEL_RELAXED] = {.text = "ld"},
             [MODEL_ACQUIRE] = {.text = "ld; membar #LL|#LS", .after = FENCE_ACQUIRE},
             [MODEL_SEQ_CST] = {.text = "ld; membar #LL|#LS", .after = FENCE_ACQUIRE}},
    .store = {[MODEL_RELAXED] = {.text = "st"},
              [MODEL_RELEASE] = {.text = "membar #LS|#SS; st", .before = FENCE_RELEASE},
              [MODEL_SEQ_CST] = {.text = "membar #LS|#SS; st; membar #SL",
                                 .before = FENCE_RELEASE,
                                 .after = FENCE_WR}},
    .update = {[MODEL_RELAXED] = {.text = "cas"},
               [MODEL_ACQUIRE] = {.text = "cas; membar #LL|#LS", .after = FENCE_ACQUIRE},
               [MODEL_RELEASE] = {.text = "membar #LS|#SS; cas", .before = FENCE_RELEASE},
               [MODEL_ACQ_REL] = {.text = "membar #LS|#SS; cas; membar #LL|#LS",
                                  .before = FENCE_RELEASE,
                                  .after = FENCE_ACQUIRE},
               [MODEL_SEQ_CST] = {.text = "membar #LS|#SS; cas; membar #LL|#LS|#SL",
                                  .before = FENCE_RELEASE,
                                  .after = FENCE_ACQUIRE | FENCE_WR}},
    .fence = {[MODEL_RELAXED] = {.text = "nothing"},
              [MODEL_ACQUIRE] = {.text = "membar #LL|#LS", .before = FENCE_ACQUIRE},
              [MODEL_RELEASE] = {.text = "membar #LS|#SS", .before = FENCE_RELEASE},
              [MODEL_ACQ_REL] = {.text = "membar #LL|#LS|#SS", .before = FENCE_ACQ_REL},
              [MODEL_SEQ_CST] = {.text = "membar #LL|#LS|#SL|#SS", .before = FENCE_FULL}},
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
