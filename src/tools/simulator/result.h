/* What one run found. */
#ifndef SIM_RESULT_H
#define SIM_RESULT_H

#include "simulator/setup.h"

#include <stddef.h>

typedef enum {
    SIM_OK,
    SIM_BROKEN,
    SIM_HANG,
    SIM_CRASH,
    SIM_LIMIT,
    SIM_UNSUPPORTED
} sim_status_t;

typedef enum {
    SIM_LOCK,
    SIM_BARRIER,
    SIM_HTM_AT_WRITE,
    SIM_HTM_AT_COMMIT,
    SIM_STM
} sim_kind_t;

typedef enum {
    SIM_TRANSACTIONS,
    SIM_DATA_TRANSACTIONS,
    SIM_INVALIDATIONS,
    SIM_SOCKET_TRANSFERS,
    SIM_SC_FAILURES,
    SIM_HANDOFF,
    SIM_THROUGHPUT,
    SIM_FAIRNESS,
    SIM_LONGEST_WAIT,
    SIM_MOST_OVERTAKES,
    SIM_CONFLICT_ABORTS,
    SIM_CAPACITY_ABORTS,
    SIM_LOCK_ABORTS,
    SIM_FALLBACKS,
    SIM_FIGURE_COUNT
} sim_figure_t;

typedef struct {
    const char *key;     /* In JSON. */
    const char *heading; /* In a table; NULL keeps it out. */
    const char *title;   /* Of a chart. */
    bool nanoseconds;
} sim_figure_name_t;

extern const sim_figure_name_t sim_figure_names[SIM_FIGURE_COUNT];
extern const char *const sim_status_names[];

/* An account in one core's cache. */
typedef struct {
    unsigned core;
    char tag[16];
    int64_t data;
    bool transactional;
    char state;
} sim_entry_t;

/* A row of the trace. */
typedef struct {
    sim_time_t time;
    unsigned core;
    char *action;
    char states[SIM_MAX_TRACED_CORES + 1]; /* Of the line touched, afterwards: M, E, S or I. */
    const char *transaction;               /* NULL if there was none. */
    sim_entry_t *entries;                  /* Afterwards, in the bank and the pair. */
    size_t entry_count;
} sim_row_t;

typedef struct {
    const char *name;
    sim_kind_t kind;
    unsigned cores;
    sim_status_t status;
    char *fault; /* Unless the status is SIM_OK. */

    uint64_t operations;
    uint64_t transactions;
    sim_time_t duration;
    double figures[SIM_FIGURE_COUNT]; /* NaN where there is none. */
    uint64_t steps;                   /* The simulator's own work, in the whole run. */

    sim_row_t *rows;
    size_t row_count;
    bool rows_cut;
} sim_result_t;

/* All runs of one subject lie together, in order of cores. */
typedef struct {
    sim_result_t *items;
    size_t count;
} sim_results_t;

void sim_results_free(sim_results_t *results);

#endif
