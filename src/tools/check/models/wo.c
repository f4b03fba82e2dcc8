/*
 * Weak ordering (Dubois, Scheurich and Briggs, 1986): ordinary accesses pass each other freely, and
 * nothing passes a synchronization access, in either direction.
 */
#include "check/models/axioms/classic.h"

static bool axioms(const candidate_t *x)
{
    relation_t accesses = ANY(x->reads, x->writes), sync = only(x, SPECIAL);
    relation_t kept = ANY(THEN(sync, x->po, accesses), THEN(accesses, x->po, sync));
    return is_coherent(x) && runs_with_atomic_writes(x, kept);
}

#define SYNC(text)                              \
    {                                           \
        text, .read = SPECIAL, .write = SPECIAL \
    }
#define DUMMY_SYNC                                                  \
    {                                                               \
        .text = "sync access to any location", .before = FENCE_FULL \
    }

/* One kind of synchronization serves every order but relaxed. */
static const port_t port = {
    .load = {[MODEL_RELAXED] = {.text = "ordinary read"},
             [MODEL_ACQUIRE] = SYNC("sync read"),
             [MODEL_SEQ_CST] = SYNC("sync read")},
    .store = {[MODEL_RELAXED] = {.text = "ordinary write"},
              [MODEL_RELEASE] = SYNC("sync write"),
              [MODEL_SEQ_CST] = SYNC("sync write")},
    .update = {[MODEL_RELAXED] = {.text = "ordinary rmw"},
               [MODEL_ACQUIRE] = SYNC("sync rmw"),
               [MODEL_RELEASE] = SYNC("sync rmw"),
               [MODEL_ACQ_REL] = SYNC("sync rmw"),
               [MODEL_SEQ_CST] = SYNC("sync rmw")},
    .fence = {[MODEL_RELAXED] = {.text = "nothing"},
              [MODEL_ACQUIRE] = DUMMY_SYNC,
              [MODEL_RELEASE] = DUMMY_SYNC,
              [MODEL_ACQ_REL] = DUMMY_SYNC,
              [MODEL_SEQ_CST] = DUMMY_SYNC},
};

const memory_model_t wo_model = {
    .name = "wo",
    .summary = "weak ordering: only synchronization accesses keep order, each as a full fence",
    .synchronize = ported_synchronize,
    .allows = ported_graph_is_allowed,
    .axioms = axioms,
    .port = &port,
    .load_buffering = BUFFERING_ALLOWED,
};
