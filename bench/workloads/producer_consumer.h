#ifndef BENCH_WORKLOADS_PRODUCER_CONSUMER_H
#define BENCH_WORKLOADS_PRODUCER_CONSUMER_H

#include "workloads/queue.h"

/* The monitor's two condition variables. */
enum {
    BENCH_NOT_EMPTY,
    BENCH_NOT_FULL
};

bool bench_is_producer(const struct bench_task *task);

/* What a producer does between two items, as steps for bench_work(). */
uint32_t bench_producer_steps(void);

#endif
