/* Traces: an execution as rows of names and numbers, which need no subject to be printed. */
#ifndef CHECK_OUTPUT_TRACE_H
#define CHECK_OUTPUT_TRACE_H

#include "check/explore/execution.h"
#include "check/output/interleave.h"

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

/* "load x: 0", "store x = 1" and so on. The caller frees it. */
char *trace_row_text(const trace_row_t *row);

/* "load of x (step 3, lock.c:12)" and so on. The caller frees it. */
char *trace_row_phrase(const trace_t *trace, int index);

/* Takes NULL too. */
void trace_free(trace_t *trace);

#endif
