#include "workloads/producer_consumer.h"

#include "harness/work.h"
#include "support/clock.h"

static const struct bench_parameter producers = {
    "producers",
    "--producers",
    "threads that produce, leaving at least one consumer; 0 for half",
    0,
    BENCH_MAX_THREADS,
    false};
static const struct bench_parameter produce = {
    "produce_ns",
    "--produce",
    "a producer's work for each item; --outside is a consumer's",
    0,
    100 * CLI_MILLISECOND,
    true};

bool bench_is_producer(const struct bench_task *task)
{
    uint64_t count = bench_value(&producers);
    /* Alternating puts all producers on one of two CPUs, so they come first instead. */
    return task->id < (count > 0 ? count : task->threads / 2) && task->id + 1 < task->threads;
}

uint32_t bench_producer_steps(void)
{
    return work_steps(bench_value(&produce));
}

const struct bench_workload bench_producer_consumer_workload = {
    .name = "producer-consumer",
    .summary = "Producers fill a bounded queue and consumers empty it, waiting on two condition "
               "variables when they cannot. One operation puts or takes an item.",
    .parameters = {{&producers, "0", NULL},
                   {&bench_capacity, "64", NULL},
                   {&produce, "0", NULL},
                   {&bench_outside, "0", NULL}},
    .min_threads = 2,
    .has_roles = true,
    .set_up = bench_queue_set_up,
    .check = bench_queue_check,
};
