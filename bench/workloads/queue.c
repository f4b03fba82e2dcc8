#include "workloads/queue.h"

#include <inttypes.h>
#include <sched.h>

#include <plsync/wait.h>

enum {
    FAILURES_BEFORE_YIELD = 16,
    SPINS_AFTER_FAILURE = 4
};

/* Items are numbered from 1 in the order in which they were put. */
struct queue {
    uint64_t put, taken, capacity;
    uint64_t items[];
};

const struct bench_parameter bench_capacity = {
    "capacity", "--capacity", "items that the queue holds", 1, 1 << 20, false};

bool bench_queue_put(void *queue)
{
    struct queue *ring = queue;
    uint64_t put = ring->put;
    if (put - ring->taken >= ring->capacity)
        return false;
    ring->items[put % ring->capacity] = put + 1;
    ring->put = put + 1;
    return true;
}

bool bench_queue_take(void *queue)
{
    struct queue *ring = queue;
    uint64_t taken = ring->taken;
    if (taken == ring->put)
        return false;
    uint64_t item = ring->items[taken % ring->capacity];
    if (item != taken + 1)
        bench_fault("mutual exclusion failed: item %" PRIu64 " came out in place of item %" PRIu64,
                    item, taken + 1);
    ring->taken = item;
    return true;
}

void bench_queue_pause(uint32_t failures)
{
    if (failures >= FAILURES_BEFORE_YIELD)
        sched_yield();
    for (int i = 0; i < SPINS_AFTER_FAILURE; i++)
        pls_spin_hint();
}

void bench_queue_set_up(struct bench_run *run)
{
    uint64_t items = bench_value(&bench_capacity);
    struct queue *ring = run->data = bench_alloc(sizeof *ring + items * sizeof ring->items[0]);
    ring->capacity = items;
}

void bench_queue_check(const struct bench_run *run)
{
    const struct queue *ring = run->data;
    bench_check_count(ring->put + ring->taken, run->operations);
}

const struct bench_workload bench_queue_workload = {
    .name = "queue",
    .summary = "Half of the threads fill a bounded queue under one lock and half empty it, "
               "polling when they cannot. One operation puts or takes an item.",
    .parameters = {{&bench_capacity, "64", NULL},
                   {&bench_inside, "0", NULL},
                   {&bench_outside, "0", NULL}},
    .min_threads = 2,
    .set_up = bench_queue_set_up,
    .check = bench_queue_check,
};
