/*
 * Armv8, as in section B2.3 of the Arm Architecture Reference Manual and its aarch64.cat, for
 * accesses of one size to ordinary memory. A write reaches all other processors at once, so one
 * order must hold both what each thread keeps in order and what it observes of the others.
 */
#include "check/models/axioms/ported.h"

/* From a write to the reads of its location that follow it with no write between. */
static relation_t next_reads(const candidate_t *x)
{
    return THEN(x->writes, except(x->po_loc, THEN(x->po_loc, x->writes, x->po_loc)), x->reads);
}

/* A dependency through a select orders only writes, and what follows an ISB. */
static relation_t dependency_order(const candidate_t *x)
{
    relation_t undecided = ANY(x->pick_ctrl, THEN(x->pick_addr, x->po));
    return ANY(x->addr, THEN(ANY(x->pick_addr, x->pick_data, undecided), x->writes),
               THEN(undecided, only(x, FENCE_FETCH), x->po),
               THEN(ANY(x->addr, x->data), next_reads(x)));
}

/* LDAR and STLR are SPECIAL; LDAPR is not. */
static relation_t barrier_order(const candidate_t *x)
{
    relation_t acquires = only(x, ACQUIRES), releases = only(x, RELEASES);
    relation_t acquire_release_update = THEN(only(x, AMO | ACQUIRES), x->rmw, releases);
    return ANY(except(fenced(x), THEN(only(x, NO_RESULT), x->po)), fully_fenced(x),
               THEN(acquires, x->po), THEN(x->po, releases),
               THEN(releases, x->po, only(x, ACQUIRES | SPECIAL)),
               THEN(inverse(acquire_release_update), acquire_release_update, x->po));
}

static bool axioms(const candidate_t *x)
{
    relation_t accesses = ANY(x->reads, x->writes);
    relation_t atomic = THEN(x->rmw, maybe(THEN(next_reads(x), only(x, ACQUIRES))));
    relation_t local = THEN(
        accesses, ANY(THEN(x->po_loc, x->writes), dependency_order(x), atomic, barrier_order(x)),
        accesses);
    relation_t picked = THEN(x->pick_data, next_reads(x), repeated(local), x->writes);
    relation_t observed = ANY(x->rfe, x->coe, x->fre, THEN(x->reads, x->po_loc, x->fre));
    return is_coherent(x) && is_acyclic(ANY(local, picked, observed));
}

enum {
    LDAR = ACQUIRES | SPECIAL,
    STLR = RELEASES | SPECIAL,
};

/* The table of arch/aarch64.h, with exclusives, which order no more than LSE's instructions. */
static const port_t port = {
    .load = {[MODEL_RELAXED] = {.text = "ldr"},
             [MODEL_ACQUIRE] = {.text = "ldar", .read = LDAR},
             [MODEL_SEQ_CST] = {.text = "ldar", .read = LDAR}},
    .store = {[MODEL_RELAXED] = {.text = "str"},
              [MODEL_RELEASE] = {.text = "stlr", .write = STLR},
              [MODEL_SEQ_CST] = {.text = "stlr", .write = STLR}},
    .update = {[MODEL_RELAXED] = {.text = "ldxr/stxr"},
               [MODEL_ACQUIRE] = {.text = "ldaxr/stxr", .read = LDAR},
               [MODEL_RELEASE] = {.text = "ldxr/stlxr", .write = STLR},
               [MODEL_ACQ_REL] = {.text = "ldaxr/stlxr", .read = LDAR, .write = STLR},
               [MODEL_SEQ_CST] = {.text = "ldaxr/stlxr", .read = LDAR, .write = STLR}},
    .fence = {[MODEL_RELAXED] = {.text = "nothing"},
              [MODEL_ACQUIRE] = {.text = "dmb ishld", .before = FENCE_ACQUIRE},
              [MODEL_RELEASE] = {.text = "dmb ish", .before = FENCE_FULL},
              [MODEL_ACQ_REL] = {.text = "dmb ish", .before = FENCE_FULL},
              [MODEL_SEQ_CST] = {.text = "dmb ish", .before = FENCE_FULL}},
};

const memory_model_t armv8_model = {
    .name = "armv8",
    .summary = "64-bit Arm: acquires, releases, barriers and dependencies order; stores are atomic",
    .synchronize = ported_synchronize,
    .allows = ported_graph_is_allowed,
    .axioms = axioms,
    .port = &port,
    .load_buffering = BUFFERING_ALLOWED,
    .weak_cas_can_fail = true,
};
