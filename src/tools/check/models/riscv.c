/*
 * RVWMO, the weak memory ordering of the RISC-V Instruction Set Manual, volume I. A write reaches
 * all other harts at once, and thirteen rules say which program order is preserved.
 */
#include "check/models/axioms/ported.h"

/* The numbers are the manual's. An update's annotations are SPECIAL (RCsc). */
static relation_t preserved_order(const candidate_t *x)
{
    relation_t accesses = ANY(x->reads, x->writes), special = only(x, SPECIAL);
    relation_t no_write_between = except(x->po_loc, THEN(x->po_loc, x->writes, x->po_loc));
    relation_t rules = ANY(THEN(x->po_loc, x->writes),                 /* 1 */
                           both(no_write_between, THEN(x->fr, x->rf)), /* 2 */
                           THEN(inverse(x->rmw), x->rmw, x->rfi),      /* 3 */
                           fenced(x),                                  /* 4 */
                           THEN(only(x, ACQUIRES), x->po),             /* 5 */
                           THEN(x->po, only(x, RELEASES)),             /* 6 */
                           THEN(special, x->po, special),              /* 7 */
                           x->rmw,                                     /* 8 */
                           x->addr,                                    /* 9 */
                           THEN(ANY(x->data, x->ctrl), x->writes),     /* 10, 11 */
                           THEN(ANY(x->addr, x->data), x->rfi),        /* 12 */
                           THEN(x->addr, x->po, x->writes));           /* 13 */
    return THEN(accesses, rules, accesses);
}

static bool axioms(const candidate_t *x)
{
    /* An AMO is one operation, so whatever orders either of its halves orders both. */
    relation_t amo = THEN(only(x, AMO), x->rmw), whole = maybe(inverse(amo));
    relation_t order = except(ANY(preserved_order(x), x->rfe, x->co, x->fr), amo);
    return is_coherent(x) && is_acyclic(THEN(whole, order, whole));
}

enum {
    AQ = ACQUIRES | SPECIAL,
    RL = RELEASES | SPECIAL,
};

/* The table of arch/riscv.h, with lr and sc, which order no more than an AMO. */
static const port_t port = {
    .load = {[MODEL_RELAXED] = {.text = "l"},
             [MODEL_ACQUIRE] = {.text = "l; fence r,rw", .after = FENCE_ACQUIRE},
             [MODEL_SEQ_CST] = {.text = "fence rw,rw; l; fence r,rw",
                                .before = FENCE_FULL,
                                .after = FENCE_ACQUIRE}},
    .store = {[MODEL_RELAXED] = {.text = "s"},
              [MODEL_RELEASE] = {.text = "fence rw,w; s", .before = FENCE_RELEASE},
              [MODEL_SEQ_CST] = {.text = "fence rw,w; s; fence rw,rw",
                                 .before = FENCE_RELEASE,
                                 .after = FENCE_FULL}},
    .update = {[MODEL_RELAXED] = {.text = "lr/sc"},
               [MODEL_ACQUIRE] = {.text = "lr.aq/sc", .read = AQ},
               [MODEL_RELEASE] = {.text = "lr/sc.rl", .write = RL},
               [MODEL_ACQ_REL] = {.text = "lr.aq/sc.rl", .read = AQ, .write = RL},
               [MODEL_SEQ_CST] = {.text = "lr.aqrl/sc.rl", .read = AQ | RL, .write = RL}},
    .fence = {[MODEL_RELAXED] = {.text = "nothing"},
              [MODEL_ACQUIRE] = {.text = "fence r,rw", .before = FENCE_ACQUIRE},
              [MODEL_RELEASE] = {.text = "fence rw,w", .before = FENCE_RELEASE},
              [MODEL_ACQ_REL] = {.text = "fence.tso", .before = FENCE_ACQ_REL},
              [MODEL_SEQ_CST] = {.text = "fence rw,rw", .before = FENCE_FULL}},
};

const memory_model_t riscv_model = {
    .name = "riscv",
    .summary = "RISC-V (RVWMO): fences, annotations and dependencies order; stores are atomic",
    .synchronize = ported_synchronize,
    .allows = ported_graph_is_allowed,
    .axioms = axioms,
    .port = &port,
    .load_buffering = BUFFERING_ALLOWED,
    .weak_cas_can_fail = true,
};
