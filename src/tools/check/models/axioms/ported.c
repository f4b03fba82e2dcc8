#include "check/models/axioms/ported.h"

#include "support/array.h"
#include "support/hash.h"

typedef struct {
    const graph_t *graph;
    candidate_t candidate;
    int32_t capacity;
    int32_t *nodes; /* For each event that is an access or stands for one, its node. */
    int32_t nodes_capacity;
    unsigned thread;
    bool restores; /* A promised access goes back to its place in its thread. */
} translation_t;

static int32_t append(translation_t *translation, uint32_t is)
{
    candidate_t *x = &translation->candidate;
    ARRAY_RESERVE(x->nodes, translation->capacity, x->count + 1);
    x->nodes[x->count] = (node_t){.is = is,
                                  .thread = (int32_t)translation->thread,
                                  .location = -1,
                                  .source = NO_NODE,
                                  .pair = NO_NODE};
    return x->count++;
}

static void append_fence(translation_t *translation, uint32_t is)
{
    if (is != 0)
        append(translation, is);
}

static node_t *append_access(translation_t *translation, event_id id, uint32_t is)
{
    const event_t *event = &translation->graph->events[id];
    translation->nodes[id] = append(translation, is);
    node_t *node = &translation->candidate.nodes[translation->nodes[id]];
    node->location = event->location;
    node->rank = event->rank;
    node->source = is & IS_READ ? event->source : NO_NODE; /* An event, until all have nodes. */
    return node;
}

/* Creating and joining a thread pass a message, between full fences, on a location of its own. */
static void translate_life(translation_t *translation, event_id id)
{
    const graph_t *graph = translation->graph;
    const event_t *event = &graph->events[id];
    bool sends = event->kind == EVENT_CREATE || event->kind == EVENT_FINISH;
    if (!sends && event->source == NO_EVENT)
        return;
    append_fence(translation, sends ? FENCE_FULL : 0);
    node_t *node = append_access(translation, id, sends ? IS_WRITE : IS_READ);
    node->location = graph->location_count + (sends ? id : event->source);
    node->rank = 1;
    append_fence(translation, sends ? 0 : FENCE_FULL);
}

static void translate(translation_t *translation, event_id id)
{
    const event_t *event = &translation->graph->events[id];
    const port_row_t *row = port_row(translation->graph->model->port, event);
    if (event->role == ROLE_OFFER || event->role == ROLE_FULFIL ||
        (event->by_proxy && event->kind == EVENT_START))
        return;
    if (event->kind == EVENT_FENCE) {
        append_fence(translation, row->before);
    } else if (event->kind == EVENT_READ) {
        append_fence(translation, row->before);
        append_access(translation, id, IS_READ | row->read);
        append_fence(translation, event_will_write(event) ? 0 : row->after);
    } else if (event->kind == EVENT_WRITE) {
        bool updates = event_is_update(event);
        append_fence(translation, updates ? 0 : row->before);
        append_access(translation, id, IS_WRITE | row->write)->pair =
            updates ? translation->nodes[event->previous] : NO_NODE;
        append_fence(translation, row->after);
    } else {
        translate_life(translation, id);
    }
}

static void translate_thread(translation_t *translation)
{
    const graph_t *graph = translation->graph;
    for (event_id id = graph->first[translation->thread]; id != NO_EVENT;
         id = graph->events[id].next) {
        const event_t *event = &graph->events[id];
        if (translation->restores && event->by_proxy)
            return;
        translate(translation, id);
        if (translation->restores && event->role == ROLE_FULFIL)
            for (event_id part = graph->first[event->value]; part != NO_EVENT;
                 part = graph->events[part].next)
                translate(translation, part);
    }
}

/* The nodes last until the next call. */
static candidate_t *candidate_of(const graph_t *graph, bool restores)
{
    static translation_t translation;
    candidate_t *x = &translation.candidate;
    translation.graph = graph;
    translation.restores = restores;
    x->count = 0;
    ARRAY_RESERVE(translation.nodes, translation.nodes_capacity, graph->count);
    for (translation.thread = 0; translation.thread < graph->threads; translation.thread++)
        translate_thread(&translation);
    for (node_t *node = x->nodes; node < x->nodes + x->count; node++)
        if (node->source != NO_NODE)
            node->source = translation.nodes[node->source];
    return x;
}

static bool satisfies_axioms(const graph_t *graph, bool restores)
{
    candidate_t *x = candidate_of(graph, restores);
    candidate_relate(x);
    return graph->model->axioms(x);
}

bool ported_graph_is_allowed(const graph_t *graph)
{
    /* Every model allows an interleaving, and that is far quicker to find. */
    return sc_model.allows(graph) || satisfies_axioms(graph, false);
}

bool ported_promises_are_allowed(const graph_t *graph)
{
    return satisfies_axioms(graph, true);
}

uint64_t ported_hash(const graph_t *graph)
{
    const candidate_t *x = candidate_of(graph, true);
    uint64_t hash = 0;
    for (const node_t *node = x->nodes; node < x->nodes + x->count; node++)
        hash = hash_mix(hash_mix(hash, (uint64_t)node->is << 32 | (uint32_t)node->thread),
                        (uint64_t)node->rank << 32 | (uint32_t)node->source);
    return hash;
}

void ported_synchronize(const graph_t *graph, event_t *event)
{
    model_order_t order = event->order;
    event->order = port_order(graph->model->port, event);
    rc11_model.synchronize(graph, event);
    event->order = order;
}
