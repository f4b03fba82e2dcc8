#include "harness/workload.h"
#include "support/clock.h"

static void set_up(struct bench_run *run)
{
    (void)run;
}

const struct bench_workload bench_blocked_workload = {
    .name = "blocked",
    .summary = "One thread sleeps with the lock for the whole trial, and the rest wait for it. "
               "What counts is the CPU that they use; each thread's one section is an operation.",
    .min_threads = 2,
    .has_roles = true,
    .threads = "33",
    .min_time_ns = 1000 * CLI_MILLISECOND,
    .set_up = set_up,
};
