/* Two runs, case by case. A case is a contender under one load at one thread count. */
#ifndef BENCH_REPORT_COMPARISON_H
#define BENCH_REPORT_COMPARISON_H

#include "charts/table.h"
#include "verdict.h"

/* It starts with the values of speed_verdict. */
typedef enum {
    COMPARISON_INCONCLUSIVE = VERDICT_INCONCLUSIVE,
    COMPARISON_EQUAL = VERDICT_EQUAL,
    COMPARISON_FASTER = VERDICT_FASTER,
    COMPARISON_SLOWER = VERDICT_SLOWER,
    COMPARISON_LOST_SCORE,
    COMPARISON_GAINED_SCORE,
    COMPARISON_NO_SCORE,
    COMPARISON_OUTCOMES
} comparison_outcome;

/* The field `verdict`; and `outcome`, where "within noise" is equal or inconclusive. */
const char *comparison_verdict_name(comparison_outcome outcome);
const char *comparison_outcome_name(comparison_outcome outcome);

typedef struct {
    const run_result *before, *after;
    verdict_contrast contrast; /* After over before; NaN unless both have a score. */
    comparison_outcome outcome;
} comparison_case;

typedef struct {
    const bench_run *before, *after;
    const char *before_name, *after_name;
    comparison_case *cases; /* Those that both runs have, in the order of the later. Free it. */
    size_t count;
    size_t tally[COMPARISON_OUTCOMES];
} comparison;

/* Fills in the cases and the tally, given the runs. */
void comparison_pair(comparison *c);

/* The exit status for --fail-on-regression. Says why on standard error, unless it is 0. */
int comparison_gate(const comparison *c);

/* How many cases changed, in a sentence. The caller frees it. */
char *comparison_summary(const comparison *c);

/* Appends what else differs between the runs, and each run's own cautions. */
void comparison_cautions(const comparison *c, cli_strings *sentences);

/* When, where and with what each run was made. */
report_table comparison_runs_table(const comparison *c);

/* The cases under one load of the later run: all, or those that are not equal. */
report_table comparison_table(const comparison *c, size_t load, bool all);

json_t *comparison_json(const comparison *c);

#endif
