#include "harness/usage.h"

#include <fcntl.h>
#include <linux/perf_event.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "harness/workload.h"
#include "support/clock.h"

/* A line that moves between cores may never leave the last-level cache, so count at the first. */
static int open_cache_miss_counter(void)
{
    struct perf_event_attr event = {
        .type = PERF_TYPE_HW_CACHE,
        .size = sizeof event,
        .config = PERF_COUNT_HW_CACHE_L1D | PERF_COUNT_HW_CACHE_OP_READ << 8 |
                  PERF_COUNT_HW_CACHE_RESULT_MISS << 16,
        .pinned = 1, /* Counts all the time or fails to read, so needs no scaling. */
        .exclude_kernel = 1,
        .exclude_hv = 1,
    };
    return (int)syscall(SYS_perf_event_open, &event, 0, -1, -1, PERF_FLAG_FD_CLOEXEC);
}

void usage_meter_open(struct usage_meter *meter)
{
    pthread_getcpuclockid(pthread_self(), &meter->cpu_clock);
    meter->schedule = open("/proc/thread-self/schedstat", O_RDONLY | O_CLOEXEC);
    meter->cache_misses = open_cache_miss_counter();
}

/* Unlike the process's clock, a thread's is exact while that thread runs on another CPU. */
uint64_t usage_cpu_ns(const struct usage_meter *meter)
{
    struct timespec time = {0, 0};
    clock_gettime(meter->cpu_clock, &time);
    return (uint64_t)time.tv_sec * CLI_SECOND + (uint64_t)time.tv_nsec;
}

uint64_t usage_queued_ns(const struct usage_meter *meter)
{
    char fields[64] = "";
    if (pread(meter->schedule, fields, sizeof fields - 1, 0) <= 0)
        return 0;
    return strtoull(fields + strcspn(fields, " "), NULL, 10);
}

uint64_t bench_thread_cpu_ns(void)
{
    return usage_cpu_ns(&(struct usage_meter){.cpu_clock = CLOCK_THREAD_CPUTIME_ID});
}

struct usage usage_now(void)
{
    struct rusage own = {0}, all = {0};
    getrusage(RUSAGE_THREAD, &own);
    getrusage(RUSAGE_SELF, &all);
    uint64_t sleeps = (uint64_t)(all.ru_nvcsw - own.ru_nvcsw);
    return (struct usage){.wall_ns = cli_now_ns(),
                          .sleeps = sleeps,
                          .context_switches = sleeps + (uint64_t)(all.ru_nivcsw - own.ru_nivcsw)};
}

void usage_add_thread(struct usage *reading, const struct usage_meter *meter)
{
    uint64_t misses = 0;
    if (meter->cache_misses < 0 || read(meter->cache_misses, &misses, sizeof misses) <= 0)
        reading->lacks_cache_misses = true;
    reading->cache_misses += misses;
    reading->cpu_ns += usage_cpu_ns(meter);
}

static uint64_t rise(uint64_t before, uint64_t after)
{
    return after > before ? after - before : 0;
}

struct usage usage_between(const struct usage *before, const struct usage *after)
{
    return (struct usage){
        .wall_ns = rise(before->wall_ns, after->wall_ns),
        .cpu_ns = rise(before->cpu_ns, after->cpu_ns),
        .context_switches = rise(before->context_switches, after->context_switches),
        .sleeps = rise(before->sleeps, after->sleeps),
        .cache_misses = rise(before->cache_misses, after->cache_misses),
        .lacks_cache_misses = before->lacks_cache_misses || after->lacks_cache_misses,
    };
}
