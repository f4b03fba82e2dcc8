/*
 * The axioms that POWER and ARMv7 share, from "Herding cats" (Alglave, Maranget and Tautschnig,
 * 2014). A write reaches each processor at a time of its own, and fences order those times.
 */
#ifndef CHECK_MODELS_AXIOMS_PROPAGATION_H
#define CHECK_MODELS_AXIOMS_PROPAGATION_H

#include "check/models/axioms/candidate.h"

/*
 * `commit_order` is what the processor commits in program order, besides dependent accesses.
 * `strong` is the pairs across a fence that waits for writes to reach every processor.
 */
bool writes_can_propagate(const candidate_t *x, relation_t commit_order, relation_t strong);

#endif
