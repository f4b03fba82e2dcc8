/*
 * Three real-time threads share one CPU. The urgent one needs a mutex that the lowly one holds for
 * 5 ms, and a middling one, which needs no mutex, computes for 200 ms. -DINHERIT changes the mutex.
 */
#ifndef _GNU_SOURCE
#define _GNU_SOURCE
#endif
#include <pthread.h>
#include <sched.h>
#include <stdio.h>
#include <time.h>

#include <plsync/plsync.h>

#ifdef INHERIT
static pls_priority_mutex_t mutex;
#define lock pls_priority_mutex_lock
#define unlock pls_priority_mutex_unlock
#else
static pls_mutex_t mutex;
#define lock pls_mutex_lock
#define unlock pls_mutex_unlock
#endif

static pls_semaphore_t is_held;

static double milliseconds(clockid_t clock)
{
    struct timespec time;
    clock_gettime(clock, &time);
    return (double)time.tv_sec * 1e3 + (double)time.tv_nsec / 1e6;
}

static void compute(double length)
{
    double end = milliseconds(CLOCK_THREAD_CPUTIME_ID) + length;
    while (milliseconds(CLOCK_THREAD_CPUTIME_ID) < end)
        continue;
}

static void *lowly(void *unused)
{
    lock(&mutex);
    pls_semaphore_post(&is_held);
    compute(5);
    unlock(&mutex);
    return unused;
}

static void *middling(void *unused)
{
    compute(200);
    return unused;
}

static bool set_priority(pthread_t thread, int priority)
{
    struct sched_param parameter = {.sched_priority = priority};
    return pthread_setschedparam(thread, SCHED_FIFO, &parameter) == 0;
}

int main(void)
{
    cpu_set_t one;
    CPU_ZERO(&one);
    CPU_SET((size_t)sched_getcpu(), &one);
    if (sched_setaffinity(0, sizeof one, &one) != 0 || !set_priority(pthread_self(), 30)) {
        puts("This needs real-time priorities: run it as root.");
        return 0;
    }
    pthread_t low, middle;
    pthread_create(&low, NULL, lowly, NULL);
    set_priority(low, 10);
    pls_semaphore_wait(&is_held);
    pthread_create(&middle, NULL, middling, NULL);
    set_priority(middle, 20);

    double start = milliseconds(CLOCK_MONOTONIC);
    lock(&mutex);
    printf("The urgent thread waited %.0f ms.\n", milliseconds(CLOCK_MONOTONIC) - start);
    unlock(&mutex);
    pthread_join(low, NULL);
    pthread_join(middle, NULL);
    return 0;
}
