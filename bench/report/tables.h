/* The tables that the terminal and the page have in common. */
#ifndef BENCH_REPORT_TABLES_H
#define BENCH_REPORT_TABLES_H

#include "charts/table.h"
#include "ranking.h"
#include "verdict.h"

/* Some neighbouring thread counts of a load. */
typedef struct {
    const run_load *load;
    const run_scenario *scenarios;
    size_t count;
} tables_span;

/* Contenders by thread count. With a `focus`, the wait, fairness and CPU use there follow. */
report_table tables_throughput(tables_span span, const run_scenario *focus);

/* Contenders by thread count, each over its rival. It has no rows if none has one. */
report_table tables_ratios(tables_span span, ranking_rivalry kind);

/* What the table of ratios for `kind` shows, as a heading. */
const char *tables_ratio_heading(ranking_rivalry kind);

/* Every figure of one scenario. Columns that nothing fills are left out. */
report_table tables_details(const run_scenario *scenario);

/* The cases in which a peer is faster than plsync: the worst first, and at most `most`. */
report_table tables_losses(const bench_run *run, size_t most);

/* Colours the last cell. */
void tables_mark_verdict(report_table *table, speed_verdict verdict);

/* What the signs and remarks beside a ratio mean. */
extern const char tables_signs[], tables_remarks[];

/* Adds a cell with a result's throughput and spread, or with why it has none. */
void tables_rate_cell(report_table *table, const run_result *result);

#endif
