#include "check/models/axioms/propagation.h"

/*
 * An access is first initiated and later committed. A read has its value once it is initiated,
 * and others see a write once it is committed. Each relation orders one of these moments of an
 * access before one of a later access.
 */
static relation_t preserved_order(const candidate_t *x, relation_t commit_order)
{
    relation_t depends = ANY(x->addr, x->data);
    relation_t detour = both(x->po_loc, THEN(x->coe, x->rfe));
    relation_t init_init = ANY(depends, x->rfi, reads_of_different_writes(x));
    relation_t commit_init = ANY(THEN(x->ctrl, only(x, FENCE_FETCH), x->po), detour);
    relation_t commits = repeated(ANY(depends, x->ctrl, THEN(x->addr, x->po), commit_order));

    relation_t inits = THEN(x->reads, repeated(ANY(init_init, THEN(commits, commit_init))));
    return both(x->po, ANY(THEN(inits, x->reads), THEN(inits, commits, x->writes)));
}

bool writes_can_propagate(const candidate_t *x, relation_t commit_order, relation_t strong)
{
    relation_t fence = fenced(x);
    relation_t happens_before = ANY(preserved_order(x, commit_order), fence, x->rfe);
    if (!is_coherent(x) || !is_acyclic(happens_before))
        return false;

    /* A fence is cumulative: it also orders the writes that its thread has seen. */
    relation_t later = repeated(happens_before);
    relation_t cumulative = THEN(maybe(x->rfe), fence, later);
    relation_t communication = THEN(maybe(ANY(x->fre, x->coe)), maybe(x->rfe));
    relation_t propagation = ANY(THEN(x->writes, cumulative, x->writes),
                                 THEN(communication, maybe(cumulative), strong, later));

    relation_t exclusive = only(x, EXCLUSIVE);
    return is_acyclic(ANY(x->co, propagation)) &&
           is_irreflexive(THEN(x->fre, propagation, later)) &&
           is_acyclic(ANY(x->co, THEN(exclusive, x->po, exclusive)));
}
