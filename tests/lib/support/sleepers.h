/* Starting a thread and waiting until it sleeps, as seen from outside the library. */
#ifndef TESTS_LIB_SLEEPERS_H
#define TESTS_LIB_SLEEPERS_H

#include <stdio.h>
#include <string.h>
#ifdef __linux__
#include <sys/syscall.h>
#include <unistd.h>
#endif

#include <plsync/mutex.h>

#include "progress.h"

#ifdef __linux__
static inline uint32_t own_thread_id(void)
{
    return (uint32_t)syscall(SYS_gettid);
}

/* Also true once the thread has ended. */
static inline bool is_asleep(uint32_t thread_id)
{
    char text[512];
    snprintf(text, sizeof text, "/proc/self/task/%u/stat", (unsigned)thread_id);
    FILE *file = fopen(text, "r");
    if (file == NULL)
        return true;
    bool asleep = fgets(text, sizeof text, file) == NULL || strstr(text, ") S ") != NULL;
    fclose(file);
    return asleep;
}
#else
static inline uint32_t own_thread_id(void)
{
    return 1;
}

static inline bool is_asleep(uint32_t thread_id)
{
    sleep_microseconds(10000);
    return thread_id != 0;
}
#endif

/* An emulator or a sanitizer may put a thread to sleep for a moment. */
static inline void await_sleep(uint32_t thread_id)
{
    for (int times = 0; times < 3; sleep_microseconds(500))
        times = is_asleep(thread_id) ? times + 1 : 0;
}

struct sleeper_start {
    void *(*body)(void *);
    void *argument;
    pls_atomic_u32 thread_id;
};

static inline void *run_sleeper(void *context)
{
    struct sleeper_start *start = context;
    void *(*body)(void *) = start->body;
    void *argument = start->argument;
    pls_store(&start->thread_id, own_thread_id(), PLS_LOOP);
    return body(argument);
}

/* Starts `body(argument)`, and returns once it has slept for over a millisecond. */
static inline pthread_t start_sleeper(void *(*body)(void *), void *argument)
{
    struct sleeper_start start = {body, argument, {0}};
    pthread_t thread = start_thread(run_sleeper, &start);
    await_sleep(pls_await_ne(&start.thread_id, 0, PLS_LOOP));
    return thread;
}

static inline void *lock_and_unlock(void *mutex)
{
    pls_mutex_lock((pls_mutex_t *)mutex);
    pls_mutex_unlock((pls_mutex_t *)mutex);
    return NULL;
}

static inline bool is_free(pls_mutex_t *mutex) PLS_NO_THREAD_SAFETY_ANALYSIS
{
    if (!pls_mutex_trylock(mutex))
        return false;
    pls_mutex_unlock(mutex);
    return true;
}

#endif
