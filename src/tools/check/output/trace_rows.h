/* One row of a trace, and filling it in. */
#ifndef CHECK_OUTPUT_TRACE_ROWS_H
#define CHECK_OUTPUT_TRACE_ROWS_H

#include "check/explore/execution.h"

/* A row's `source`, if it is not another row. */
enum {
    NO_ROW = -1,
    INITIAL_VALUE = -2
};

/* A string that does not apply is NULL. */
typedef struct {
    step_id step;
    unsigned thread;
    const char *operation; /* "load" and "store" are atomic; "read" and "write" are plain. */
    char *variable;
    char *read, *written; /* Values. */
    char *remark;
    const char *order, *label;
    char *file, *function;
    unsigned line;
    int source;     /* The row whose write it saw. */
    int overwrites; /* For an atomic write, the row before it in coherence order, or NO_ROW. */
    bool marked;    /* It is part of the fault. */
} trace_row_t;

/* Whether an event has a row of its own. */
bool row_shows_event(const event_t *event);

/* The event whose row stands for this one: a read for its write, say. */
event_id row_event(const graph_t *graph, event_id id);

/* Describes a step, whose thread a replay has just brought to it. Sets no `source`. */
void row_describe(trace_row_t *row, const execution_t *execution, const step_t *step);

/* "load x: 0", "store x = 1" and so on. The caller frees it. */
char *trace_row_text(const trace_row_t *row);

#endif
