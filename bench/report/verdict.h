/* Which of two results is faster, and what qualifies that. docs/reports.md states the rules. */
#ifndef BENCH_REPORT_VERDICT_H
#define BENCH_REPORT_VERDICT_H

#include "run.h"
#include "support/statistics.h"

typedef struct {
    speed_ratio speed; /* Of the first to the second. It has no ratio if either did nothing. */
    bool lacked_cpus;  /* Too few trials had their CPUs, so it is inconclusive. */
    bool starves;      /* The winner starves threads, and the loser does so less. */
    bool flips;        /* Rounds with a short hand-off and with a long one disagree: */
    struct {
        double handoff_ns;
        speed_ratio speed;
    } near, far;
} verdict_contrast;

/* Two scored results that took turns in one run. */
verdict_contrast verdict_within_run(const run_result *first, const run_result *second);

/* Two scored results from separate runs. */
verdict_contrast verdict_between_runs(const run_result *first, const run_result *second);

/* Whether some threads got far less than their share. */
bool verdict_is_unfair(const run_result *result);

/* The median hand-off time of a result's rounds, or NaN. */
double verdict_handoff_ns(const run_result *result);

/* " (starves threads)" and the like, or "". */
const char *verdict_remark(verdict_contrast contrast);

/* For the fields that know three verdicts: "faster", "slower" or "within noise". */
const char *verdict_of_three(speed_verdict verdict);

#endif
