/*
 * Finds lock-order inversions.
 *
 * Waiting for one lock while holding another draws an edge from the held one to the awaited one.
 * Threads that each took one edge of a cycle could deadlock, so the edge that would close a cycle
 * is reported, whether or not they ever meet. A try gives up by itself, and so draws no edge.
 */
#ifndef PLS_IMPL_DEBUG_ORDER_H
#define PLS_IMPL_DEBUG_ORDER_H

#include <plsync/impl/debug/registry.h>

enum {
    /* Edges start at this many of a thread's newest holds. Older ones mostly lead to those. */
    PLS_IMPL_HOLDS_WITH_EDGES = 16
};

/* The edge with this number or, if that is dead, the next older one in its list; or null. */
PLS_IMPL_CHECKER const struct pls_impl_edge *pls_impl_live_edge(uint64_t number)
{
    while (number != 0 && pls_impl_debug.edge_count - number < PLS_IMPL_DEBUG_EDGES) {
        const struct pls_impl_edge *edge = &pls_impl_debug.edges[number % PLS_IMPL_DEBUG_EDGES];
        if (edge->before->birth == edge->before_birth)
            return edge;
        number = edge->older;
    }
    return PLS_IMPL_NULL;
}

PLS_IMPL_CHECKER bool pls_impl_has_edge(const struct pls_impl_record *before,
                                        const struct pls_impl_record *after)
{
    const struct pls_impl_edge *edge = pls_impl_live_edge(after->edges);
    while (edge != PLS_IMPL_NULL && edge->before != before)
        edge = pls_impl_live_edge(edge->older);
    return edge != PLS_IMPL_NULL;
}

/* Searches back from `last`, breadth first. If true, `reached_by` leads from `first` to `last`. */
PLS_IMPL_CHECKER bool pls_impl_has_path(const struct pls_impl_record *first,
                                        struct pls_impl_record *last)
{
    uint64_t visit = ++pls_impl_debug.clock;
    struct pls_impl_record *newest = last;
    last->visit = visit;
    last->reached_by = PLS_IMPL_NULL;
    for (const struct pls_impl_record *at = last; at != first; at = at->next_to_visit) {
        const struct pls_impl_edge *edge = pls_impl_live_edge(at->edges);
        for (; edge != PLS_IMPL_NULL; edge = pls_impl_live_edge(edge->older)) {
            if (edge->before->visit == visit)
                continue;
            newest = newest->next_to_visit = edge->before;
            newest->visit = visit;
            newest->reached_by = edge;
        }
        if (at == newest)
            return false;
    }
    return true;
}

__attribute__((__noreturn__)) PLS_IMPL_CHECKER void
pls_impl_report_inversion(const struct pls_impl_record *held, const struct pls_impl_record *awaited,
                          const char *function)
{
    fprintf(stderr, "plsync: lock-order inversion: %s() on %p while holding %p\n", function,
            awaited->lock, held->lock);
    const struct pls_impl_edge *edge = awaited->reached_by;
    for (; edge != PLS_IMPL_NULL; edge = edge->after->reached_by) {
        fprintf(stderr, "Earlier, a thread took %p while holding %p%s\n", edge->after->lock,
                edge->before->lock, edge->trace.count > 0 ? ", at:" : "");
        pls_impl_print_trace(&edge->trace);
    }
    pls_impl_stop();
}

/* The thread is about to wait for `awaited`. */
PLS_IMPL_CHECKER void pls_impl_check_order(struct pls_impl_record *awaited, const char *function)
{
    const struct pls_impl_hold *hold = pls_impl_debug_self.holds;
    for (int i = 0; hold != PLS_IMPL_NULL && i < PLS_IMPL_HOLDS_WITH_EDGES;
         i++, hold = hold->older) {
        struct pls_impl_record *held = hold->record;
        if (held == awaited || pls_impl_has_edge(held, awaited))
            continue;
        if (awaited->ordered && pls_impl_has_path(awaited, held))
            pls_impl_report_inversion(held, awaited, function);
        struct pls_impl_edge *edge =
            &pls_impl_debug.edges[++pls_impl_debug.edge_count % PLS_IMPL_DEBUG_EDGES];
        edge->before = held;
        edge->before_birth = held->birth;
        edge->after = awaited;
        edge->older = awaited->edges;
        pls_impl_trace_here(&edge->trace);
        awaited->edges = pls_impl_debug.edge_count;
        held->ordered = awaited->ordered = true;
    }
}

#endif
