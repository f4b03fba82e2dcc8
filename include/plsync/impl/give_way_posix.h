/* Yielding and sleeping on POSIX systems, with calls that are declared under plain -std=c11. */
#ifndef PLS_IMPL_GIVE_WAY_POSIX_H
#define PLS_IMPL_GIVE_WAY_POSIX_H

#include <errno.h>
#include <pthread.h>
#include <sched.h>
#include <sys/select.h>
#include <time.h>

#include <plsync/impl/backend.h>

PLS_INLINE void pls_impl_yield(void)
{
    int saved_errno = errno;
    sched_yield();
    errno = saved_errno;
}

/* Over a yield that finds nobody else, and under two switches of context. */
#define PLS_IMPL_SWITCH_NANOSECONDS 1000

/* Yields, and guesses whether another thread ran. A clock that stands still costs only speed. */
PLS_INLINE bool pls_impl_yield_finds_other(void)
{
    int saved_errno = errno;
    struct timespec before;
    struct timespec after;
    bool timed = timespec_get(&before, TIME_UTC) != 0;
    sched_yield();
    timed = timed && timespec_get(&after, TIME_UTC) != 0;
    errno = saved_errno;
    return !timed || after.tv_sec != before.tv_sec ||
           after.tv_nsec - before.tv_nsec > PLS_IMPL_SWITCH_NANOSECONDS;
}

/* True also if the system will not say. */
PLS_INLINE bool pls_impl_is_real_time(void)
{
    int saved_errno = errno;
    struct sched_param priority;
#ifdef __GLIBC__
    /* Its pthread_getschedparam() takes a lock, and misses a change made by another process. */
    bool real_time = sched_getparam(0, &priority) != 0 || priority.sched_priority > 0;
#else
    int policy = SCHED_OTHER;
    bool real_time = pthread_getschedparam(pthread_self(), &policy, &priority) != 0 ||
                     policy == SCHED_FIFO || policy == SCHED_RR;
#endif
    errno = saved_errno;
    return real_time;
}

/* Sleeps for less than a second. A signal may cut it short. */
PLS_INLINE void pls_impl_sleep(uint32_t microseconds)
{
    int saved_errno = errno;
    struct timeval length;
    length.tv_sec = 0;
    length.tv_usec = PLS_IMPL_CAST(int32_t, microseconds);

    /* A waiter that was cancelled here would leave a hole in its lock's queue. */
    int cancel_state = PTHREAD_CANCEL_ENABLE;
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &cancel_state);
    select(0, PLS_IMPL_NULL, PLS_IMPL_NULL, PLS_IMPL_NULL, &length);
    pthread_setcancelstate(cancel_state, &cancel_state);
    errno = saved_errno;
}

#endif
