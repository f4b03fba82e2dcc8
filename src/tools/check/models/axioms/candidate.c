#include "check/models/axioms/candidate.h"

static bool is_access(const node_t *node)
{
    return (node->is & (IS_READ | IS_WRITE)) != 0;
}

/* Each write, then its readers, then the next write. */
static int32_t coherence_key(const candidate_t *x, const node_t *node)
{
    if (node->is & IS_WRITE)
        return 2 * node->rank;
    return node->source == NO_NODE ? 1 : 2 * x->nodes[node->source].rank + 1;
}

static void depend(relation_t relation, int32_t first, uint64_t sources, int32_t to)
{
    for (; sources != 0; sources &= sources - 1)
        relation_add(relation, first + __builtin_ctzll(sources), to);
}

static void relate_thread(const candidate_t *x, int32_t first, int32_t end)
{
    for (int32_t i = first; i < end; i++) {
        const node_t *node = &x->nodes[i];
        relation_add_range(x->po, i, i + 1, end);
        if (node->is & BRANCHES)
            relation_add_range(x->ctrl, i, i + 1, end);
        if (node->pair != NO_NODE)
            relation_add(x->rmw, node->pair, i);
        if (node->is & IS_READ && node->source != NO_NODE)
            relation_add(first <= node->source && node->source < end ? x->rfi : x->rfe,
                         node->source, i);
        depend(x->addr, first, node->on.address, i);
        depend(x->data, first, node->on.data, i);
        depend(x->ctrl, first, node->on.control, i);
        depend(x->pick_addr, first, node->picked.address, i);
        depend(x->pick_data, first, node->picked.data, i);
        depend(x->pick_ctrl, first, node->picked.control, i);
    }
}

static void relate_access(const candidate_t *x, int32_t i)
{
    const node_t *node = &x->nodes[i];
    int32_t key = coherence_key(x, node);
    for (int32_t j = 0; j < x->count; j++) {
        const node_t *other = &x->nodes[j];
        if (other->location != node->location || !is_access(other))
            continue;
        if (other->thread == node->thread && i < j)
            relation_add(x->po_loc, i, j);
        if (!(other->is & IS_WRITE) || 2 * other->rank <= key)
            continue;
        relation_add(node->is & IS_WRITE ? x->co : x->fr, i, j);
        if (other->thread != node->thread)
            relation_add(node->is & IS_WRITE ? x->coe : x->fre, i, j);
    }
}

void candidate_relate(candidate_t *x)
{
    relations_reset(x->count);
    relation_t *const built[] = {&x->po,   &x->po_loc, &x->co,        &x->fr,        &x->rfe,
                                 &x->coe,  &x->fre,    &x->rfi,       &x->rmw,       &x->addr,
                                 &x->data, &x->ctrl,   &x->pick_addr, &x->pick_data, &x->pick_ctrl};
    for (size_t i = 0; i < CLI_COUNT(built); i++)
        *built[i] = relation_empty();
    for (int32_t first = 0, end = 0; first < x->count; first = end) {
        while (end < x->count && x->nodes[end].thread == x->nodes[first].thread)
            end++;
        relate_thread(x, first, end);
    }
    for (int32_t i = 0; i < x->count; i++)
        if (is_access(&x->nodes[i]))
            relate_access(x, i);
    x->rf = ANY(x->rfe, x->rfi);
    x->reads = only(x, IS_READ);
    x->writes = only(x, IS_WRITE);
}

relation_t only(const candidate_t *x, uint32_t is)
{
    relation_t result = relation_empty();
    for (int32_t i = 0; i < x->count; i++)
        if ((x->nodes[i].is & is) == is)
            relation_add(result, i, i);
    return result;
}

/* Relates each `earlier` access to every `later` one beyond the next fence that is all of `is`. */
static relation_t across(const candidate_t *x, relation_t earlier, uint32_t is, relation_t later)
{
    relation_t next_fence = relation_empty();
    for (int32_t i = x->count - 1, fence = NO_NODE; i >= 0; i--) {
        if ((x->nodes[i].is & is) == is)
            fence = i;
        else if (fence != NO_NODE && x->nodes[fence].thread == x->nodes[i].thread)
            relation_add(next_fence, i, fence);
    }
    return THEN(earlier, next_fence, THEN(only(x, is), x->po, later));
}

relation_t fenced(const candidate_t *x)
{
    return ANY(across(x, x->reads, FENCE_RR, x->reads), across(x, x->reads, FENCE_RW, x->writes),
               across(x, x->writes, FENCE_WR, x->reads), across(x, x->writes, FENCE_WW, x->writes));
}

relation_t fully_fenced(const candidate_t *x)
{
    relation_t accesses = ANY(x->reads, x->writes);
    return across(x, accesses, FENCE_FULL, accesses);
}

relation_t reads_of_different_writes(const candidate_t *x)
{
    return both(x->po_loc, THEN(x->fre, x->rfe));
}

bool is_coherent(const candidate_t *x)
{
    return is_acyclic(ANY(x->po_loc, x->rf, x->co, x->fr));
}
