#ifndef BENCH_WORKLOADS_NESTED_H
#define BENCH_WORKLOADS_NESTED_H

#include "harness/workload.h"

enum {
    BENCH_NESTING = 3,
    /* The data is a counter for each lock, this many words apart. */
    BENCH_COUNTER_STRIDE = BENCH_CACHE_LINE / sizeof(uint64_t)
};

extern const struct bench_parameter bench_locks_per_level;

#endif
