#include "common/threads.h"

#include <errno.h>
#include <sched.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

/* Far beyond any test, even emulated on a busy machine: it is there only to name a hang. */
enum {
    WATCHDOG_SECONDS = 60,
    MOST_THREADS = 256
};

void give_up(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vfprintf(stderr, format, arguments);
    va_end(arguments);
    fputc('\n', stderr);
    abort();
}

pthread_t start_thread(void *(*body)(void *), void *argument)
{
    pthread_t thread;
    int error = pthread_create(&thread, NULL, body, argument);
    if (error != 0)
        give_up("cannot start a thread: %s", strerror(error));
    return thread;
}

void join_thread(pthread_t thread)
{
    int error = pthread_join(thread, NULL);
    if (error != 0)
        give_up("cannot join a thread: %s", strerror(error));
}

struct team {
    void (*body)(void *context, unsigned id);
    void *context;
    unsigned count;
    atomic_uint started;
};

static void *run_member(void *argument)
{
    struct team *team = argument;
    unsigned id = atomic_fetch_add(&team->started, 1);
    while (atomic_load(&team->started) < team->count)
        sched_yield();
    team->body(team->context, id);
    return NULL;
}

void run_threads(unsigned count, void (*body)(void *context, unsigned id), void *context)
{
    struct team team = {.body = body, .context = context, .count = count};
    pthread_t threads[MOST_THREADS];
    if (count > MOST_THREADS)
        give_up("a test may run at most %d threads", MOST_THREADS);
    for (unsigned i = 0; i < count; i++)
        threads[i] = start_thread(run_member, &team);
    for (unsigned i = 0; i < count; i++)
        join_thread(threads[i]);
}

uint64_t now_microseconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * 1000000 + (uint64_t)now.tv_nsec / 1000;
}

void sleep_microseconds(uint64_t microseconds)
{
    struct timespec left = {.tv_sec = (time_t)(microseconds / 1000000),
                            .tv_nsec = (long)(microseconds % 1000000) * 1000};
    while (nanosleep(&left, &left) != 0 && errno == EINTR) {
    }
}

static struct {
    pthread_mutex_t mutex;
    pthread_cond_t changed;
    pthread_t thread;
    const char *test; /* Not null while the thread exists and should keep watch. */
    bool on_duty;
} watchdog = {.mutex = PTHREAD_MUTEX_INITIALIZER, .changed = PTHREAD_COND_INITIALIZER};

static void *keep_watch(void *unused)
{
    struct timespec deadline;
    clock_gettime(CLOCK_REALTIME, &deadline);
    deadline.tv_sec += WATCHDOG_SECONDS;
    pthread_mutex_lock(&watchdog.mutex);
    watchdog.on_duty = true;
    pthread_cond_signal(&watchdog.changed);
    while (watchdog.test != NULL) {
        if (pthread_cond_timedwait(&watchdog.changed, &watchdog.mutex, &deadline) == ETIMEDOUT)
            give_up("watchdog: %s hung for %d seconds", watchdog.test, WATCHDOG_SECONDS);
    }
    pthread_mutex_unlock(&watchdog.mutex);
    return unused;
}

/* A thread that is still starting may hold a sanitizer's lock, which a test's fork() would copy. */
static void start_watchdog(void)
{
    pthread_mutex_lock(&watchdog.mutex);
    watchdog.on_duty = false;
    watchdog.thread = start_thread(keep_watch, NULL);
    while (!watchdog.on_duty)
        pthread_cond_wait(&watchdog.changed, &watchdog.mutex);
    pthread_mutex_unlock(&watchdog.mutex);
}

void watchdog_watch(const char *test)
{
    if (watchdog.test != NULL) {
        pthread_mutex_lock(&watchdog.mutex);
        watchdog.test = NULL;
        pthread_cond_signal(&watchdog.changed);
        pthread_mutex_unlock(&watchdog.mutex);
        join_thread(watchdog.thread);
    }
    watchdog.test = test;
    if (test != NULL)
        start_watchdog();
}
