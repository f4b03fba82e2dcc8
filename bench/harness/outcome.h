/* What a trial's process leaves for its parent, in memory that they share. */
#ifndef BENCH_HARNESS_OUTCOME_H
#define BENCH_HARNESS_OUTCOME_H

#include "harness/histogram.h"
#include "harness/usage.h"

enum outcome_status {
    OUTCOME_RUNNING,
    OUTCOME_OK,
    OUTCOME_COLLAPSED,    /* A peer took too long to stop. */
    OUTCOME_NO_RESOURCES, /* The system refused threads or memory. */
    OUTCOME_BROKEN,
    OUTCOME_HUNG,
    OUTCOME_CRASHED,
    OUTCOME_UNLOADABLE,
    OUTCOME_INTERRUPTED
};

enum {
    OUTCOME_DETAIL_BYTES = 400,
    OUTCOME_MAX_FIGURES = 4,
    OUTCOME_FIGURE_NAME_BYTES = 40
};

struct outcome_figure {
    char name[OUTCOME_FIGURE_NAME_BYTES];
    double value;
};

struct outcome {
    enum outcome_status status;
    char detail[OUTCOME_DETAIL_BYTES];
    uint64_t heartbeat; /* Rises for as long as the process is watching over its threads. */
    int bind_error;     /* An errno, if a thread could not be pinned. */
    size_t object_bytes;

    double seconds, per_second;
    struct usage usage;
    double lost_cpu; /* The greatest share of the window in which a CPU was wanted and not had. */
    size_t figure_count;
    struct outcome_figure figures[OUTCOME_MAX_FIGURES];
    struct bench_histogram waits;
    uint64_t thread_operations[BENCH_MAX_THREADS];
};

/* The one outcome, which every trial overwrites. The parent must be the first to ask for it. */
struct outcome *outcome_shared(void);

/* Ends the trial's process, from any of its threads. The first caller's words count. */
void outcome_end(enum outcome_status status, const char *format, ...)
    __attribute__((noreturn, format(printf, 2, 3)));

#endif
