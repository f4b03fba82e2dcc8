#include "workloads/nested.h"

const struct bench_parameter bench_locks_per_level = {
    "locks_per_level",
    "--locks-per-level",
    "locks to choose from at each level of nesting",
    1,
    4096,
    false};

static void set_up(struct bench_run *run)
{
    run->objects = BENCH_NESTING * bench_value(&bench_locks_per_level);
    run->data = bench_alloc(run->objects * BENCH_CACHE_LINE);
}

static void check(const struct bench_run *run)
{
    const uint64_t *counters = run->data;
    uint64_t sum = 0;
    for (size_t i = 0; i < run->objects; i++)
        sum += counters[i * BENCH_COUNTER_STRIDE];
    bench_check_count(sum, BENCH_NESTING * run->operations);
}

const struct bench_workload bench_nested_workload = {
    .name = "nested",
    .summary = "One operation takes three locks, one inside the other, each chosen at random from "
               "its level, and increments a word under each.",
    .parameters = {{&bench_locks_per_level, "4", NULL},
                   {&bench_inside, "0", NULL},
                   {&bench_outside, "0", NULL}},
    .set_up = set_up,
    .check = check,
};
