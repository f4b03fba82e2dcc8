/*
 * One edge leads to another if the first wants the lock that the second holds, unless both only
 * read it. Edges that no cycle leads to are peeled off, which in most programs leaves none. Then a
 * breadth-first search finds the shortest cycle through an edge.
 */
#include "run/profile/cycles.h"

#include "run/profile/symbols.h"
#include "support/cli.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_CYCLES = 16,
    MOST_STEPS = 100000000 /* For all searches together. */
};

typedef struct {
    record_edge_t edge;
    uint32_t next_first, next_end; /* The edges that hold the lock that this one wants. */
    uint32_t predecessors;
    uint32_t reached_from, search;
    bool is_covered; /* A cycle that was reported has an edge between the same rows. */
} node_t;

typedef struct {
    node_t *nodes;
    uint32_t *queue;
    uint32_t count;
    uint64_t steps;
} graph_t;

static int by_held_lock(const void *one, const void *other)
{
    uint64_t a = ((const node_t *)one)->edge.held.lock, b = ((const node_t *)other)->edge.held.lock;
    return (a > b) - (a < b);
}

static uint32_t first_holding(const graph_t *graph, uint64_t lock)
{
    uint32_t low = 0;
    for (uint32_t high = graph->count; low < high;) {
        uint32_t middle = (low + high) / 2;
        if (graph->nodes[middle].edge.held.lock < lock)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static bool blocks(const node_t *from, const node_t *to)
{
    return !from->edge.wanted.reading || !to->edge.held.reading;
}

static void link_and_peel(graph_t *graph)
{
    node_t *nodes = graph->nodes;
    qsort(nodes, graph->count, sizeof *nodes, by_held_lock);
    for (node_t *node = nodes; node < nodes + graph->count; node++) {
        node->next_first = first_holding(graph, node->edge.wanted.lock);
        node->next_end = first_holding(graph, node->edge.wanted.lock + 1);
        for (uint32_t next = node->next_first; next < node->next_end; next++)
            nodes[next].predecessors += blocks(node, &nodes[next]);
    }
    uint32_t queued = 0;
    for (uint32_t i = 0; i < graph->count; i++)
        if (nodes[i].predecessors == 0)
            graph->queue[queued++] = i;
    for (uint32_t done = 0; done < queued; done++) {
        const node_t *node = &nodes[graph->queue[done]];
        for (uint32_t next = node->next_first; next < node->next_end; next++)
            if (blocks(node, &nodes[next]) && --nodes[next].predecessors == 0)
                graph->queue[queued++] = next;
    }
}

/* If it finds a cycle, `reached_from` leads round it backwards. */
static bool search_from(graph_t *graph, uint32_t start)
{
    graph->queue[0] = start;
    for (uint32_t done = 0, queued = 1; done < queued; done++) {
        const node_t *node = &graph->nodes[graph->queue[done]];
        for (uint32_t next = node->next_first; next < node->next_end; next++, graph->steps++) {
            if (!blocks(node, &graph->nodes[next]) || graph->nodes[next].search == start + 1)
                continue;
            graph->nodes[next].search = start + 1;
            graph->nodes[next].reached_from = graph->queue[done];
            if (next == start)
                return true;
            graph->queue[queued++] = next;
        }
    }
    return false;
}

static const char *name_of(const char *const *row_names, record_end_t end)
{
    const char *name = row_names[end.row % RECORD_ROWS];
    return name ? name : "a lock";
}

static json_t *describe(graph_t *graph, uint32_t start, const char *const *row_names)
{
    json_t *steps = json_array();
    uint32_t at = start;
    do {
        at = graph->nodes[at].reached_from;
        record_edge_t edge = graph->nodes[at].edge;
        const char *held = name_of(row_names, edge.held), *wanted = name_of(row_names, edge.wanted);
        json_array_insert_new(steps, 0,
                              json_pack("{so so sO sO}", "held", cli_json_string(held), "wanted",
                                        cli_json_string(wanted), "held_stack",
                                        profile_stack(edge.held.stack), "wanted_stack",
                                        profile_stack(edge.wanted.stack)));
        for (node_t *node = graph->nodes; node < graph->nodes + graph->count; node++)
            node->is_covered |= name_of(row_names, node->edge.held) == held &&
                                name_of(row_names, node->edge.wanted) == wanted;
    } while (at != start);
    return json_pack("{so}", "steps", steps);
}

json_t *profile_find_cycles(const char *const *row_names)
{
    graph_t graph = {.count = record_last(record->edge_count, RECORD_EDGES)};
    graph.nodes = cli_alloc(graph.count + 1, sizeof *graph.nodes);
    graph.queue = cli_alloc(graph.count + 1, sizeof *graph.queue);
    for (uint32_t i = 0; i < graph.count; i++)
        graph.nodes[i].edge = record->edges[i + 1];
    link_and_peel(&graph);
    json_t *cycles = json_array();
    for (uint32_t i = 0;
         i < graph.count && json_array_size(cycles) < MOST_CYCLES && graph.steps < MOST_STEPS; i++)
        if (graph.nodes[i].predecessors > 0 && graph.nodes[i].edge.held.lock != 0 &&
            !graph.nodes[i].is_covered && search_from(&graph, i))
            json_array_append_new(cycles, describe(&graph, i, row_names));
    free(graph.nodes);
    free(graph.queue);
    return cycles;
}
