/* Who leads a scenario, and whom each contender is measured against. */
#ifndef BENCH_REPORT_RANKING_H
#define BENCH_REPORT_RANKING_H

#include "run.h"

/* The thread counts that stand for the three ways in which a lock is used. */
typedef enum {
    RANKING_ALONE,          /* One thread. */
    RANKING_FULL,           /* The most threads that each have a CPU. */
    RANKING_OVERSUBSCRIBED, /* The most threads of all, if they outnumber the CPUs. */
    RANKING_REGIMES
} ranking_regime;

/* The load's scenario for a regime, or NULL. */
const run_scenario *ranking_scenario(const bench_run *run, const run_load *load,
                                     ranking_regime regime);

/* The one scenario that says the most about a load. */
const run_scenario *ranking_focus(const bench_run *run, const run_load *load);

/* Copies of a scenario's scored results, fastest first. Variants are left out. Free `results`. */
typedef struct {
    run_result *results;
    size_t count;
} ranking_list;

ranking_list ranking_of(const run_scenario *scenario);

/* The kinds of opponent. */
typedef enum {
    RANKING_PEER,   /* For one of plsync's, its fastest counterpart among the peers. */
    RANKING_PLSYNC, /* For a user's lock, the fastest of plsync's of the same kind. */
    RANKING_VARIANT /* For one of plsync's, itself with every label competing. */
} ranking_rivalry;

bool ranking_are_rivals(const run_result *result, const run_result *other, ranking_rivalry kind);

/* The scored rival of a scored result, or NULL. */
const run_result *ranking_rival(const run_scenario *scenario, const run_result *result,
                                ranking_rivalry kind);

#endif
