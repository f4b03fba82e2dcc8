/* Saying how a faulty execution departs from sequential consistency. */
#ifndef CHECK_OUTPUT_REORDERING_H
#define CHECK_OUTPUT_REORDERING_H

#include "check/output/trace.h"

/* A sentence or two on what was reordered, or that nothing was. The caller frees it. */
char *reordering_explain(const trace_t *trace, const execution_t *execution, const fault_t *fault);

#endif
