/* Traces: an execution as rows of names and numbers, which need no subject to be printed. */
#ifndef CHECK_OUTPUT_TRACE_H
#define CHECK_OUTPUT_TRACE_H

#include "check/explore/execution.h"
#include "check/output/interleave.h"
#include "check/output/trace_rows.h"

typedef struct {
    char *headline;    /* What is wrong, in a sentence; may be NULL. */
    char *explanation; /* What was reordered; may be NULL. */
    trace_row_t *rows;
    int row_count;
    uint64_t omitted;                /* Steps left out of the middle of a long execution. */
    char *functions[MAX_THREADS];    /* What each thread runs; NULL for one with no row. */
    event_pair_t cycle[MAX_THREADS]; /* See interleaving_t. */
    unsigned cycle_length;
} trace_t;

/*
 * Replays an execution to describe it. The trace marks the given steps. With `only_causes`, what
 * cannot have led to them is left out. So are plain accesses to unshared memory and, with
 * `hide_set_up`, to memory that only main() writes.
 */
trace_t *trace_build(execution_t *execution, const step_id *marked, size_t marked_count,
                     bool only_causes);

/* The index of the row that shows a step or an event, or NO_ROW. Readers see it plus one. */
int trace_row_of_step(const trace_t *trace, step_id step);
int trace_row_of_event(const trace_t *trace, const execution_t *execution, event_id event);

/* "load of x (step 3, lock.c:12)" and so on. The caller frees it. */
char *trace_row_phrase(const trace_t *trace, int index);

/* Takes NULL too. */
void trace_free(trace_t *trace);

#endif
