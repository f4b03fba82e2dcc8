#ifndef BENCH_WORKLOADS_SLEEPERS_H
#define BENCH_WORKLOADS_SLEEPERS_H

#include "harness/workload.h"

/* The first objects are the free locks. One for each sleeper follows. */
enum {
    BENCH_FREE_LOCKS = 256
};

extern const struct bench_parameter bench_sleepers;

/* Starts a thread that calls `block` on each sleeper's lock, and lets the warm-up begin. */
void bench_sleepers_start(const struct bench_task *task, void (*block)(void *lock));

#endif
