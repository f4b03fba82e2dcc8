/* Putting a fault into words. */
#ifndef CHECK_OUTPUT_EXPLAIN_H
#define CHECK_OUTPUT_EXPLAIN_H

#include "check/output/trace.h"

/* The trace of a fault, with its headline and explanation. Replays the execution. */
trace_t *explain_fault(execution_t *execution, const fault_t *fault);

#endif
