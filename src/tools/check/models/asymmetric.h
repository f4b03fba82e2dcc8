/* Asymmetric fences: a heavy one (membarrier) against light ones (compiler barriers). */
#ifndef CHECK_MODELS_ASYMMETRIC_H
#define CHECK_MODELS_ASYMMETRIC_H

#include "check/graph/graph.h"

/* Whether every light fence can be ordered against every heavy one, under any model. */
bool asymmetric_fences_allow(const graph_t *graph);

#endif
