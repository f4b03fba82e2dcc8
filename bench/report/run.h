/* A run's document, indexed by load and thread count. Everything points into the document. */
#ifndef BENCH_REPORT_RUN_H
#define BENCH_REPORT_RUN_H

#include "support/cli.h"

/* In the order of schema_origins. */
typedef enum {
    RUN_PLSYNC,
    RUN_PEER,
    RUN_USER,
    RUN_VARIANT
} run_origin;

typedef struct {
    const json_t *source;
    const char *name, *status;
    run_origin origin;
    size_t load;      /* An index into the run's loads. */
    size_t contender; /* An index into that load's contenders. */
    long threads;
    bool failed; /* Broken, hung or crashed. */
    bool scored; /* Otherwise the three below are NaN. One failure voids all of a name's scores. */
    double rate, low, high;
    bool lacked_cpus; /* In over half of its trials. */
} run_result;

/* The results that ran against each other: one load at one thread count. */
typedef struct {
    long threads;
    const run_result *results;
    size_t count;
} run_scenario;

/* A workload with its parameters. */
typedef struct {
    const char *workload;
    char *parameters;       /* "inside 20 ns, lines 4", or empty. */
    char *title;            /* "counter (inside 20 ns, lines 4)" */
    char *key;              /* The same for the same load in any run. */
    run_result *contenders; /* A copy of each name's first result. */
    size_t contender_count;
    const run_scenario *scenarios; /* By thread count. */
    size_t scenario_count;
} run_load;

typedef struct {
    const json_t *document, *machine, *limits;
    long cpus; /* LONG_MAX if the document does not say. */
    run_load *loads;
    size_t load_count;
    run_scenario *scenarios;
    size_t scenario_count;
    run_result *results; /* By load, then thread count, then contender. */
    size_t result_count;
} bench_run;

/* Indexes a document, or exits with what is wrong in it. `source` names it in that message. */
bench_run run_open(const json_t *document, const char *source);
void run_close(bench_run *run);

/* The result of this name, or NULL. */
const run_result *run_find(const run_scenario *scenario, const char *name);

/* Whether a peer or a variant is the counterpart of `name`. */
bool run_is_counterpart(const run_result *result, const char *name);

size_t run_sample_count(const run_result *result);

/* Whether a trial counts as disturbed, given the share of its time in which a CPU was lost. */
bool run_trial_lacked_cpus(double lost_share);

/* "1 thread", "8 threads": the ending for a count. */
const char *plural(long count);

#endif
