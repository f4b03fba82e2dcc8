/* What threads cost the system. */
#ifndef BENCH_HARNESS_USAGE_H
#define BENCH_HARNESS_USAGE_H

#include <stdbool.h>
#include <stdint.h>
#include <time.h>

/* Lets any thread read one thread's counts. */
struct usage_meter {
    clockid_t cpu_clock;
    int schedule;     /* A descriptor of the scheduler's statistics, or -1. */
    int cache_misses; /* A descriptor, or -1 where the hardware or the system does not count. */
};

struct usage {
    uint64_t wall_ns, cpu_ns, context_switches, cache_misses;
    uint64_t sleeps; /* The voluntary ones among the context switches. */
    bool lacks_cache_misses;
};

/* Starts metering the calling thread. */
void usage_meter_open(struct usage_meter *meter);

uint64_t usage_cpu_ns(const struct usage_meter *meter);

/* How long the thread has waited for a CPU, or 0 if the system does not say. */
uint64_t usage_queued_ns(const struct usage_meter *meter);

/* Starts a reading with the time, and the context switches of the process's other threads. */
struct usage usage_now(void);

void usage_add_thread(struct usage *reading, const struct usage_meter *meter);

struct usage usage_between(const struct usage *before, const struct usage *after);

#endif
