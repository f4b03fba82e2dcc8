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
    .load = {[MODEL_RELAXED] = {.text = "ld"},
             [MODEL_ACQUIRE] = {.text = "ld; mb", .after = MB},
             [MODEL_SEQ_CST] = {.text = "ld; mb", .after = MB}},
    .store = {[MODEL_RELAXED] = {.text = "st"},
              [MODEL_RELEASE] = {.text = "mb; st", .before = MB},
              [MODEL_SEQ_CST] = {.text = "mb; st; mb", .before = MB, .after = MB}},
    .update = {[MODEL_RELAXED] = {.text = "ld_l/st_c"},
               [MODEL_ACQUIRE] = {.text = "ld_l/st_c; mb", .after = MB},
               [MODEL_RELEASE] = {.text = "mb; ld_l/st_c", .before = MB},
               [MODEL_ACQ_REL] = {.text = "mb; ld_l/st_c; mb", .before = MB, .after = MB},
               [MODEL_SEQ_CST] = {.text = "mb; ld_l/st_c; mb", .before = MB, .after = MB}},
    .fence = {[MODEL_RELAXED] = {.text = "nothing"},
              [MODEL_ACQUIRE] = {.text = "mb", .before = MB},
              [MODEL_RELEASE] = {.text = "mb", .before = MB},
              [MODEL_ACQ_REL] = {.text = "mb", .before = MB},
              [MODEL_SEQ_CST] = {.text = "mb", .before = MB}},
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
