#ifndef BENCH_WORKLOADS_QUEUE_H
#define BENCH_WORKLOADS_QUEUE_H

#include "harness/workload.h"

extern const struct bench_parameter bench_capacity;

void bench_queue_set_up(struct bench_run *run);
void bench_queue_check(const struct bench_run *run);

/* These return false if the queue is full, or empty. */
bool bench_queue_put(void *queue);
bool bench_queue_take(void *queue);

/* Waits a little, or lets another thread run, after `failures` such tries in a row. */
void bench_queue_pause(uint32_t failures);

#endif
