/* The threads of a trial, and the objects that they share. */
#ifndef BENCH_HARNESS_POOL_H
#define BENCH_HARNESS_POOL_H

#include <pthread.h>
#include <stdatomic.h>

#include "harness/trial.h"
#include "harness/usage.h"

struct pool;

/* A thread that runs the workload's loop, or a busy neighbour. */
struct pool_thread {
    struct bench_task task;
    struct pool *pool;
    pthread_t handle;
    struct usage_meter meter;
    int cpu; /* Or -1, if it is not pinned. */
    uint64_t operations[BENCH_STOP];
    uint64_t cpu_ns_last_seen;
    uint64_t ran_ns, queued_ns; /* The meter's readings, and then their rise during the window. */
};

struct pool {
    const struct trial *trial;
    uint64_t (*loop)(struct bench_task *task);
    struct bench_run run;
    struct bench_signals *signals;
    struct pool_thread **threads; /* The workers, then the neighbours. */
    unsigned workers, size;

    pthread_barrier_t start_barrier;
    atomic_uint claimed;  /* Workers that a peer's own threads have become. */
    atomic_uint started;  /* Threads that have passed it. */
    atomic_uint finished; /* Threads that have ended their last loop. */
};

/* Sets up the workload and starts the threads. They wait for the caller at `start_barrier`. */
void pool_start(struct pool *pool, const struct trial *trial);

/* Makes threads that are spinning give up their CPUs once. */
void pool_preempt(struct pool *pool);

#endif
