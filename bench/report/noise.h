/* Telling a difference from noise. docs/reports.md states these rules for readers. */
#ifndef BENCH_REPORT_NOISE_H
#define BENCH_REPORT_NOISE_H

#include "run.h"

/* With fewer repetitions, only a gross difference counts. */
#define NOISE_FEWEST_SAMPLES 3

typedef enum {
    NOISE_SLOWER = -1,
    NOISE_WITHIN = 0,
    NOISE_FASTER = 1
} noise_verdict;

typedef struct {
    double ratio; /* Of the first to the second. Infinite if only the second stalled. */
    noise_verdict verdict;
} noise_contrast;

/* Two scored results that took turns in one run. */
noise_contrast noise_within_run(const run_result *first, const run_result *second);

/* Two scored results from separate runs. */
noise_contrast noise_between_runs(const run_result *first, const run_result *second);

/* Sets a result's `samples`, `ops_per_second` and spread from one or more repetitions. */
void noise_set_throughput(json_t *result, const double *samples, size_t count);

size_t noise_sample_count(const run_result *result);

#endif
