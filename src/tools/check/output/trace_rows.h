/* Filling in one row of a trace. */
#ifndef CHECK_OUTPUT_TRACE_ROWS_H
#define CHECK_OUTPUT_TRACE_ROWS_H

#include "check/output/trace.h"

/* Whether an event has a row of its own. */
bool row_shows_event(const event_t *event);

/* The event whose row stands for this one: a read for its write, say. */
event_id row_event(const graph_t *graph, event_id id);

/* Describes a step, whose thread a replay has just brought to it. Sets no `source`. */
void row_describe(trace_row_t *row, const execution_t *execution, const step_t *step);

#endif
