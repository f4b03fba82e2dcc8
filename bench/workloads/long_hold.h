#ifndef BENCH_WORKLOADS_LONG_HOLD_H
#define BENCH_WORKLOADS_LONG_HOLD_H

#include "harness/workload.h"

/* tally[0] is the waiters' CPU time in the lock's calls, and tally[1] the number of their waits. */
struct bench_holds {
    uint64_t begun;  /* The rounds in which thread 0 has taken the lock. */
    uint64_t served; /* The waits that have ended. */
    uint64_t sections;
};

/* Yields the CPU until the count has reached `wanted`. */
void bench_await_count(const uint64_t *count, uint64_t wanted);

#endif
