#include "harness/work.h"

#include <errno.h>
#include <time.h>

#include "harness/workload.h"
#include "support/clock.h"

enum {
    CALIBRATION_STEPS = 20000,
    CALIBRATION_TRIES = 101
};

const struct bench_parameter bench_inside = {
    "inside_ns", "--inside", "work while the lock is held", 0, 100 * CLI_MILLISECOND, true};
const struct bench_parameter bench_outside = {
    "outside_ns", "--outside", "work between operations", 0, 100 * CLI_MILLISECOND, true};

static double steps_per_nanosecond;
static uint64_t clock_cost;

/*
 * A step is a multiply and an add that depend on the step before. Its time is their latency,
 * which hardly depends on where the code lies or on what an SMT sibling does. Unlike watching a
 * clock, the work does not get done while its thread is off the CPU.
 */
__attribute__((noinline)) uint64_t bench_spend(uint64_t chain, uint32_t steps)
{
    for (; steps > 0; steps--)
        chain = chain * chain + 1;
    return chain;
}

uint64_t bench_clock(void)
{
    return cli_now_ns();
}

void bench_sleep(uint64_t nanoseconds)
{
    uint64_t end = bench_clock() + nanoseconds;
    struct timespec until = {(time_t)(end / CLI_SECOND), (long)(end % CLI_SECOND)};
    while (clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &until, NULL) == EINTR) {
    }
}

/* Interruptions only ever add time, so the fastest try is the true one. */
static uint64_t fastest_time(uint32_t steps)
{
    static volatile uint64_t chain;
    uint64_t fastest = UINT64_MAX;
    for (int i = 0; i < CALIBRATION_TRIES; i++) {
        uint64_t began = bench_clock();
        chain = bench_spend(chain, steps);
        uint64_t took = bench_clock() - began;
        fastest = took < fastest ? took : fastest;
    }
    return fastest;
}

void work_calibrate(void)
{
    clock_cost = fastest_time(0);
    uint64_t took = fastest_time(CALIBRATION_STEPS);
    steps_per_nanosecond = took > clock_cost ? CALIBRATION_STEPS / (double)(took - clock_cost) : 1;
}

uint32_t work_steps(uint64_t nanoseconds)
{
    uint32_t steps = (uint32_t)((double)nanoseconds * steps_per_nanosecond);
    return steps == 0 && nanoseconds > 0 ? 1 : steps;
}

uint64_t work_clock_cost(void)
{
    return clock_cost;
}
