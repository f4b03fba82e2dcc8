/*
 * Alpha (Alpha Architecture Handbook, section 5.6): accesses to different locations keep their
 * order only across a memory barrier, MB. A write reaches all other processors at once.
 */
#include "check/models/axioms/classic.h"

static bool axioms(const candidate_t *x)
{
    return is_coherent(x) && runs_with_atomic_writes(x, THEN(x->reads, x->po_loc, x->reads));
}

enum {
    MB = FENCE_FULL
};

/* WMB orders only stores, so it is too weak for a release, which orders earlier loads too. */
static const port_t port = {
    .load = {[MODEL_RELAXED] = {"ld"},
             [MODEL_ACQUIRE] = {"ld; mb", .after = MB},
             [MODEL_SEQ_CST] = {"ld; mb", .after = MB}},
    .store = {[MODEL_RELAXED] = {"st"},
              [MODEL_RELEASE] = {"mb; st", MB},
              [MODEL_SEQ_CST] = {"mb; st; mb", MB, .after = MB}},
    .update = {[MODEL_RELAXED] = {"ld_l/st_c"},
               [MODEL_ACQUIRE] = {"ld_l/st_c; mb", .after = MB},
               [MODEL_RELEASE] = {"mb; ld_l/st_c", MB},
               [MODEL_ACQ_REL] = {"mb; ld_l/st_c; mb", MB, .after = MB},
               [MODEL_SEQ_CST] = {"mb; ld_l/st_c; mb", MB, .after = MB}},
    .fence = {[MODEL_RELAXED] = {"nothing"},
              [MODEL_ACQUIRE] = {"mb", MB},
              [MODEL_RELEASE] = {"mb", MB},
              [MODEL_ACQ_REL] = {"mb", MB},
              [MODEL_SEQ_CST] = {"mb", MB}},
};

const memory_model_t alpha_model = {
    .name = "alpha",
    .summary = "DEC Alpha: only a memory barrier orders accesses to different locations",
    .synchronize = ported_synchronize,
    .allows = ported_graph_is_allowed,
    .axioms = axioms,
    .port = &port,
    .load_buffering = BUFFERING_ALLOWED,
    .weak_cas_can_fail = true,
};
