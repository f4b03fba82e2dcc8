/* A run's figures as charts. */
#ifndef BENCH_REPORT_CHARTS_H
#define BENCH_REPORT_CHARTS_H

#include "run.h"

/* Throughput against threads, for a page. */
void charts_scaling(FILE *out, const bench_run *run, const run_load *load);

/* The same for the run's first load, as an SVG file. */
void charts_scaling_file(FILE *out, const bench_run *run);

/* Each of these shows one scenario, fastest first, or nothing if the figure was not measured. */
void charts_throughput(FILE *out, const bench_run *run, const run_scenario *scenario);
void charts_latency(FILE *out, const bench_run *run, const run_scenario *scenario);
void charts_fairness(FILE *out, const bench_run *run, const run_scenario *scenario);

/* Throughput against the tail, and against CPU time. */
void charts_trade_offs(FILE *out, const bench_run *run, const run_scenario *scenario);

/* The time of one operation beside the machine's limits. */
void charts_cost(FILE *out, const bench_run *run, const run_scenario *scenario);

#endif
