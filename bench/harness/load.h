#ifndef BENCH_HARNESS_LOAD_H
#define BENCH_HARNESS_LOAD_H

#include "harness/workload.h"

/* A workload with a value for each of its parameters. */
struct load {
    const struct bench_workload *workload;
    uint64_t values[BENCH_MAX_PARAMETERS];
    unsigned neighbours; /* Unrelated busy threads on each CPU. */
};

/* The parameter's value, or 0 if the workload does not take it. */
uint64_t load_value(const struct load *load, const struct bench_parameter *parameter);

/* The work in one operation. */
uint64_t load_work_ns(const struct load *load);

#endif
