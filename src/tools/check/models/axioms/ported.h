/* Judging a C program's graph by a model's axioms, through the model's port. */
#ifndef CHECK_MODELS_AXIOMS_PORTED_H
#define CHECK_MODELS_AXIOMS_PORTED_H

#include "check/models/axioms/candidate.h"
#include "check/models/memory_model.h"

/*
 * Whether the axioms of the graph's model allow the instructions that its port gives. The graph
 * has no dependencies, so this allows at least what the compiled program can do.
 */
bool ported_graph_is_allowed(const graph_t *graph);

/* The same, with each promised access back in its thread. All promises must be fulfilled. */
bool ported_promises_are_allowed(const graph_t *graph);

/* Equal for such graphs if they differ only in what was promised, and where. */
uint64_t ported_hash(const graph_t *graph);

/* C11's happens-before, which every port keeps, less what the port's own labels give up. */
void ported_synchronize(const graph_t *graph, event_t *event);

#endif
