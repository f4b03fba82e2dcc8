/* The figures that a result may have beside its throughput. */
#ifndef BENCH_REPORT_FIGURES_H
#define BENCH_REPORT_FIGURES_H

#include "charts/number.h"
#include "run.h"

typedef enum {
    FIGURE_P50,
    FIGURE_P99,
    FIGURE_P999,
    FIGURE_WORST,
    FIGURE_FAIRNESS,
    FIGURE_CPU_TIME,
    FIGURE_CPUS_BUSY,
    FIGURE_SWITCHES,
    FIGURE_MISSES,
    FIGURE_COUNT
} figure_id;

typedef struct {
    const char *heading; /* In a table. */
    const char *column;  /* In CSV. */
    const char *parent;  /* The object of the result that holds `key`, if any. */
    const char *key;
    report_digits (*format)(double value);
} figure;

extern const figure figures[FIGURE_COUNT];

/* NaN if the result is NULL, has no score or lacks the figure. */
double figure_value(const run_result *result, figure_id id);

/* Whether any result of the scenario has it. */
bool figure_is_known(const run_scenario *scenario, figure_id id);

#endif
