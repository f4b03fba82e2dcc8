/* RC11's axiom for seq_cst accesses and fences. */
#ifndef CHECK_MODELS_SEQ_CST_H
#define CHECK_MODELS_SEQ_CST_H

#include "check/graph/graph.h"

/* Whether the relation that RC11 calls psc has no cycle. */
bool seq_cst_order_exists(const graph_t *graph);

#endif
