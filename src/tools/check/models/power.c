/*
 * POWER, as in "Herding cats" (Alglave, Maranget and Tautschnig, 2014). Accesses to different
 * locations keep their order only by a fence or a dependency, and a write may reach some
 * processors before others. Only `sync` waits for writes to reach all of them.
 */
#include "check/models/axioms/ported.h"
#include "check/models/axioms/propagation.h"

static bool axioms(const candidate_t *x)
{
    return writes_can_propagate(x, x->po_loc, fully_fenced(x));
}

enum {
    SYNC = FENCE_FULL,
    LWSYNC = FENCE_ACQ_REL,
    ISYNC = FENCE_FETCH,
    LWARX = EXCLUSIVE | BRANCHES,
};

/* The table of arch/power.h. */
static const port_t port = {
    .load = {[MODEL_RELAXED] = {"ld"},
             [MODEL_ACQUIRE] = {"ld; cmp; bc; isync", 0, BRANCHES, 0, ISYNC},
             [MODEL_SEQ_CST] = {"sync; ld; cmp; bc; isync", SYNC, BRANCHES, 0, ISYNC}},
    .store = {[MODEL_RELAXED] = {"st"},
              [MODEL_RELEASE] = {"lwsync; st", LWSYNC},
              [MODEL_SEQ_CST] = {"sync; st", SYNC}},
    .update = {[MODEL_RELAXED] = {"larx/stcx.", 0, EXCLUSIVE, EXCLUSIVE},
               [MODEL_ACQUIRE] = {"larx/stcx.; isync", 0, LWARX, EXCLUSIVE, ISYNC},
               [MODEL_RELEASE] = {"lwsync; larx/stcx.", LWSYNC, EXCLUSIVE, EXCLUSIVE},
               [MODEL_ACQ_REL] = {"lwsync; larx/stcx.; isync", LWSYNC, LWARX, EXCLUSIVE, ISYNC},
               [MODEL_SEQ_CST] = {"sync; larx/stcx.; isync", SYNC, LWARX, EXCLUSIVE, ISYNC}},
    .fence = {[MODEL_RELAXED] = {"nothing"},
              [MODEL_ACQUIRE] = {"lwsync", LWSYNC},
              [MODEL_RELEASE] = {"lwsync", LWSYNC},
              [MODEL_ACQ_REL] = {"lwsync", LWSYNC},
              [MODEL_SEQ_CST] = {"sync", SYNC}},
};

const memory_model_t power_model = {
    .name = "power",
    .summary = "IBM POWER: fences and dependencies order; a store may reach some threads first",
    .synchronize = ported_synchronize,
    .allows = ported_graph_is_allowed,
    .axioms = axioms,
    .port = &port,
    .load_buffering = BUFFERING_ALLOWED,
    .weak_cas_can_fail = true,
};
