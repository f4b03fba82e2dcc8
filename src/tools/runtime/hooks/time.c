/* Clocks, sleeps and yields. A sleep orders nothing, and only moves its thread's clock. */
#include "runtime/hooks/time.h"

#include "runtime/hooks/events.h"
#include "runtime/hooks/table.h"

#include <errno.h>
#include <sys/time.h>

#define NS_PER_MICROSECOND UINT64_C(1000)
#define NS_PER_MILLISECOND UINT64_C(1000000)
#define NS_PER_SECOND UINT64_C(1000000000)
#define LONGEST_STEP_NS (3600 * NS_PER_SECOND)
#define LATEST_SECONDS (UINT64_C(1) << 32)

/* About what a system call costs. */
enum {
    YIELD_NS = 250
};

static uint64_t to_nanoseconds(const struct timespec *time)
{
    uint64_t seconds = time->tv_sec < 0 ? 0 : (uint64_t)time->tv_sec;

    return (seconds < LATEST_SECONDS ? seconds : LATEST_SECONDS) * NS_PER_SECOND +
           (uint64_t)time->tv_nsec;
}

bool model_read_time(model_thread_t *self, const struct timespec *time)
{
    model_read(self, time, sizeof *time);
    return (uint64_t)time->tv_nsec < NS_PER_SECOND;
}

void model_reach_time(model_thread_t *self, const struct timespec *time)
{
    if (model_locals(self)->clock_ns < to_nanoseconds(time))
        model_locals(self)->clock_ns = to_nanoseconds(time);
}

/* Each step is sixteen times the last, so that a loop that waits for a time soon gets there. */
static uint64_t read_clock(void)
{
    model_locals_t *locals = model_locals(model_running);

    if (locals->clock_step_ns < LONGEST_STEP_NS)
        locals->clock_step_ns = locals->clock_step_ns * 16 + NS_PER_MICROSECOND;
    return locals->clock_ns += locals->clock_step_ns;
}

static int hook_clock_gettime(int clock, struct timespec *time)
{
    uint64_t now = read_clock();

    (void)clock;
    model_assign(MODEL_ENTER(), time,
                 &(struct timespec){(time_t)(now / NS_PER_SECOND), (long)(now % NS_PER_SECOND)},
                 sizeof *time);
    return 0;
}

static int hook_timespec_get(struct timespec *time, int base)
{
    uint64_t now = read_clock();

    model_assign(MODEL_ENTER(), time,
                 &(struct timespec){(time_t)(now / NS_PER_SECOND), (long)(now % NS_PER_SECOND)},
                 sizeof *time);
    return base;
}

static int hook_gettimeofday(struct timeval *time)
{
    uint64_t now = read_clock();

    model_assign(MODEL_ENTER(), time,
                 &(struct timeval){(time_t)(now / NS_PER_SECOND),
                                   (long)(now % NS_PER_SECOND / NS_PER_MICROSECOND)},
                 sizeof *time);
    return 0;
}

static time_t hook_time(time_t *copy)
{
    time_t now = (time_t)(read_clock() / NS_PER_SECOND);

    if (copy != NULL)
        model_assign(MODEL_ENTER(), copy, &now, sizeof now);
    return now;
}

/* A thread that has never read its clock keeps the state that it had. */
static int sleep_for(model_thread_t *self, uint64_t nanoseconds)
{
    if (model_locals(self)->clock_ns != 0)
        model_locals(self)->clock_ns += nanoseconds;
    model_pause(self, 0, nanoseconds);
    return 0;
}

static int hook_yield(void)
{
    return sleep_for(MODEL_ENTER(), YIELD_NS);
}

static int hook_sleep(unsigned seconds)
{
    return sleep_for(MODEL_ENTER(), seconds * NS_PER_SECOND);
}

static int hook_usleep(unsigned microseconds)
{
    return sleep_for(MODEL_ENTER(), microseconds * NS_PER_MICROSECOND);
}

static int hook_nanosleep(const struct timespec *time)
{
    model_thread_t *self = MODEL_ENTER();

    return model_read_time(self, time) ? sleep_for(self, to_nanoseconds(time))
                                       : model_set_errno(self, EINVAL);
}

static int hook_poll(const void *files, unsigned long count, int milliseconds)
{
    model_thread_t *self = MODEL_ENTER();

    (void)files;
    if (count != 0 || milliseconds < 0)
        model_fail(self, MODEL_UNSUPPORTED, "poll() is supported only as a way to sleep");
    return sleep_for(self, (uint64_t)milliseconds * NS_PER_MILLISECOND);
}

const model_import_t model_time_imports[] = {
    MODEL_IMPORT("clock_gettime", hook_clock_gettime),
    MODEL_IMPORT("timespec_get", hook_timespec_get),
    MODEL_IMPORT("gettimeofday", hook_gettimeofday),
    MODEL_IMPORT("time", hook_time),
    MODEL_IMPORT("_ZNSt6chrono3_V212steady_clock3nowEv", read_clock),
    MODEL_IMPORT("_ZNSt6chrono3_V212system_clock3nowEv", read_clock),
    MODEL_IMPORT("sched_yield", hook_yield),
    MODEL_IMPORT("thrd_yield", hook_yield),
    MODEL_IMPORT("sleep", hook_sleep),
    MODEL_IMPORT("usleep", hook_usleep),
    MODEL_IMPORT("nanosleep", hook_nanosleep),
    MODEL_IMPORT("thrd_sleep", hook_nanosleep),
    MODEL_IMPORT("poll", hook_poll),
    {NULL, NULL},
};
