/*
 * Processor consistency (Gharachorloo and others, 1990): a load may pass an earlier store, as under
 * TSO, and a store may reach some processors before others.
 */
#include "check/models/axioms/classic.h"

static bool axioms(const candidate_t *x)
{
    relation_t accesses = ANY(x->reads, x->writes);
    relation_t kept = ANY(THEN(x->reads, x->po, accesses), THEN(x->writes, x->po, x->writes));
    return is_coherent(x) && runs_with_some_atomic_writes(x, kept, only(x, IS_WRITE | SEQ_CST));
}

/* Whoever sees a store knows that all before it in its thread has reached every processor. */
static void synchronize(const graph_t *graph, event_t *event)
{
    if (event->kind == EVENT_READ && event->source != NO_EVENT) {
        const event_t *write = &graph->events[event->source];
        view_t before = write->happened;
        before.of[write->thread]--;
        view_join(&event->happened, &before);
    }
    ported_synchronize(graph, event);
}

/*
 * PC has no fence instruction. "rmw-reads" stands for making read-modify-writes of the loads that
 * must stay behind a store, or must see it when all others do.
 */
static const port_t port = {
    .load = {[MODEL_RELAXED] = {.text = "read"},
             [MODEL_ACQUIRE] = {.text = "read", .read = ACQUIRES},
             [MODEL_SEQ_CST] = {.text = "read", .read = ACQUIRES}},
    .store = {[MODEL_RELAXED] = {.text = "write"},
              [MODEL_RELEASE] = {.text = "write", .write = RELEASES},
              [MODEL_SEQ_CST] = {.text = "write; rmw-reads",
                                 .write = RELEASES | SEQ_CST,
                                 .after = FENCE_FULL}},
    .update = {[MODEL_RELAXED] = {.text = "rmw"},
               [MODEL_ACQUIRE] = {.text = "rmw", .read = ACQUIRES},
               [MODEL_RELEASE] = {.text = "rmw", .write = RELEASES},
               [MODEL_ACQ_REL] = {.text = "rmw", .read = ACQUIRES, .write = RELEASES},
               [MODEL_SEQ_CST] = {.text = "rmw; rmw-reads",
                                  .read = ACQUIRES,
                                  .write = RELEASES | SEQ_CST,
                                  .after = FENCE_FULL}},
    .fence = {[MODEL_RELAXED] = {.text = "nothing"},
              [MODEL_ACQUIRE] = {.text = "nothing", .before = FENCE_ACQUIRE},
              [MODEL_RELEASE] = {.text = "nothing", .before = FENCE_RELEASE},
              [MODEL_ACQ_REL] = {.text = "nothing", .before = FENCE_ACQ_REL},
              [MODEL_SEQ_CST] = {.text = "rmw-reads", .before = FENCE_FULL}},
};

const memory_model_t pc_model = {
    .name = "pc",
    .summary = "processor consistency: as tso, and a store may reach some threads before others",
    .synchronize = synchronize,
    .allows = ported_graph_is_allowed,
    .axioms = axioms,
    .port = &port,
    .loads_can_disagree = true,
};
