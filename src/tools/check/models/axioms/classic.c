#include "check/models/axioms/classic.h"

static relation_t always_kept(const candidate_t *x)
{
    return ANY(fenced(x), THEN(x->po_loc, x->writes));
}

bool runs_with_atomic_writes(const candidate_t *x, relation_t kept)
{
    return is_acyclic(ANY(kept, always_kept(x), x->rfe, x->co, x->fr));
}

/*
 * C11 asks a thread to pass on the writes that it has seen, which these models do not promise. So
 * their ports wait for those writes, as a read-modify-write of the location would: before a write
 * that follows an acquire or a fence, before a release, and at a full fence.
 */
static relation_t passed_on(const candidate_t *x)
{
    relation_t before_write = THEN(ANY(acquire_release_order(x), fenced(x)), x->writes);
    return THEN(x->rfe, ANY(before_write, fully_fenced(x)));
}

/*
 * A write takes effect at each processor at a time of its own. Where order is kept, the earlier
 * access takes effect everywhere before the later does anywhere. A `step` compares times at one
 * processor. Two steps chain only at an atomic write, which leaves out fr;rfe: that one processor
 * has yet to see a write says nothing of when another sees it.
 */
bool runs_with_some_atomic_writes(const candidate_t *x, relation_t kept, relation_t atomic)
{
    relation_t order = ANY(kept, always_kept(x), passed_on(x));
    relation_t step = ANY(x->rfe, x->co, x->fr, THEN(x->co, x->rfe));
    return is_acyclic(ANY(order, THEN(ANY(order, atomic), step)));
}

relation_t acquire_release_order(const candidate_t *x)
{
    relation_t accesses = ANY(x->reads, x->writes);
    return ANY(THEN(only(x, ACQUIRES), x->po, accesses), THEN(accesses, x->po, only(x, RELEASES)));
}

enum {
    ACQUIRE = SPECIAL | ACQUIRES,
    RELEASE = SPECIAL | RELEASES,
    NSYNC = SPECIAL | SEQ_CST,
};

/* The models have no fence instruction: a fence stands for labels on the accesses around it. */
const port_t release_consistency_port = {
    .load = {[MODEL_RELAXED] = {.text = "ordinary read"},
             [MODEL_ACQUIRE] = {.text = "acquire", .read = ACQUIRE},
             [MODEL_SEQ_CST] = {.text = "acquire, kept SC", .read = ACQUIRE | SEQ_CST},
             [PORT_NONSYNC] = {.text = "nsync read, kept SC", .read = NSYNC}},
    .store = {[MODEL_RELAXED] = {.text = "ordinary write"},
              [MODEL_RELEASE] = {.text = "release", .write = RELEASE},
              [MODEL_SEQ_CST] = {.text = "release, kept SC", .write = RELEASE | SEQ_CST},
              [PORT_NONSYNC] = {.text = "nsync write, kept SC", .write = NSYNC}},
    .update = {[MODEL_RELAXED] = {.text = "ordinary read + ordinary write"},
               [MODEL_ACQUIRE] = {.text = "acquire + ordinary write", .read = ACQUIRE},
               [MODEL_RELEASE] = {.text = "ordinary read + release", .write = RELEASE},
               [MODEL_ACQ_REL] = {.text = "acquire + release", .read = ACQUIRE, .write = RELEASE},
               [MODEL_SEQ_CST] = {.text = "acquire + release, kept SC",
                                  .read = ACQUIRE | SEQ_CST,
                                  .write = RELEASE | SEQ_CST},
               [PORT_NONSYNC] = {.text = "nsync read + nsync write, kept SC",
                                 .read = NSYNC,
                                 .write = NSYNC}},
    .fence = {[MODEL_RELAXED] = {.text = "nothing"},
              [MODEL_ACQUIRE] = {.text = "earlier reads acquire", .before = FENCE_ACQUIRE},
              [MODEL_RELEASE] = {.text = "later writes release", .before = FENCE_RELEASE},
              [MODEL_ACQ_REL] = {.text = "earlier reads acquire, later writes release",
                                 .before = FENCE_ACQ_REL},
              [MODEL_SEQ_CST] = {.text = "accesses on both sides kept SC", .before = FENCE_FULL}},
};
