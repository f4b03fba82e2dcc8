#include "workloads/long_hold.h"

#include <sched.h>

void bench_await_count(const uint64_t *count, uint64_t wanted)
{
    while (__atomic_load_n(count, __ATOMIC_ACQUIRE) < wanted)
        sched_yield();
}

static void set_up(struct bench_run *run)
{
    run->data = bench_alloc(sizeof(struct bench_holds));
}

static void check(const struct bench_run *run)
{
    const struct bench_holds *holds = run->data;
    bench_check_count(holds->sections, holds->begun + holds->served);
    bench_figure("waiter_cpu_ns", (double)run->tally[0] / (double)run->tally[1]);
}

const struct bench_workload bench_long_hold_workload = {
    .name = "long-hold",
    .summary = "In one operation thread 0 holds the lock for a long time, and each of the others "
               "waits for it once. What counts is waiter_cpu_ns, the CPU time of one wait.",
    .parameters = {{&bench_inside, "200us", NULL}},
    .min_threads = 2,
    .threads = "2",
    .lockstep = true,
    .only_sleeping = true,
    .set_up = set_up,
    .check = check,
};
