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
    .load = {[MODEL_RELAXED] = {.text = "ld"},
             [MODEL_ACQUIRE] = {.text = "ld; cmp; bc; isync", .read = BRANCHES, .after = ISYNC},
             [MODEL_SEQ_CST] = {.text = "sync; ld; cmp; bc; isync",
                                .before = SYNC,
                                .read = BRANCHES,
                                .after = ISYNC}},
    .store = {[MODEL_RELAXED] = {.text = "st"},
              [MODEL_RELEASE] = {.text = "lwsync; st", .before = LWSYNC},
              [MODEL_SEQ_CST] = {.text = "sync; st", .before = SYNC}},
    .update = {[MODEL_RELAXED] = {.text = "larx/stcx.", .read = EXCLUSIVE, .write = EXCLUSIVE},
               [MODEL_ACQUIRE] =
                   {.text = "larx/stcx.; isync", .read = LWARX, .write = EXCLUSIVE, .after = ISYNC},
               [MODEL_RELEASE] = {.text = "lwsync; larx/stcx.",
                                  .before = LWSYNC,
                                  .read = EXCLUSIVE,
                                  .write = EXCLUSIVE},
               [MODEL_ACQ_REL] = {.text = "lwsync; larx/stcx.; isync",
                                  .before = LWSYNC,
                                  .read = LWARX,
                                  .write = EXCLUSIVE,
                                  .after = ISYNC},
               [MODEL_SEQ_CST] = {.text = "sync; larx/stcx.; isync",
                                  .before = SYNC,
                                  .read = LWARX,
                                  .write = EXCLUSIVE,
                                  .after = ISYNC}},
    .fence = {[MODEL_RELAXED] = {.text = "nothing"},
              [MODEL_ACQUIRE] = {.text = "lwsync", .before = LWSYNC},
              [MODEL_RELEASE] = {.text = "lwsync", .before = LWSYNC},
              [MODEL_ACQ_REL] = {.text = "lwsync", .before = LWSYNC},
              [MODEL_SEQ_CST] = {.text = "sync", .before = SYNC}},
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
