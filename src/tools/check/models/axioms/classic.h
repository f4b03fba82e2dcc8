/*
 * What the classic models share. Each says only which program order it keeps, and which writes
 * reach all processors at once, as in Gharachorloo's thesis (Stanford, 1995, chapter 2).
 *
 * All of them also keep the order that a fence asks for, and that of an access and a later write
 * to the same location.
 */
#ifndef CHECK_MODELS_AXIOMS_CLASSIC_H
#define CHECK_MODELS_AXIOMS_CLASSIC_H

#include "check/models/axioms/ported.h"

/* For a model in which every write reaches all other processors at once. */
bool runs_with_atomic_writes(const candidate_t *x, relation_t kept);

/* For one in which only the `atomic` writes do. */
bool runs_with_some_atomic_writes(const candidate_t *x, relation_t kept, relation_t atomic);

/* What release consistency keeps for ordinary accesses: after an acquire, and before a release. */
relation_t acquire_release_order(const candidate_t *x);

/* The port of both kinds of release consistency. */
extern const port_t release_consistency_port;

#endif
