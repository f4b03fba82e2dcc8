/*
 * What the libraries rely on in glibc's ABI: symbol versions, and the fields that say what an
 * object is. Static initializers and processes that share an object depend on the same fields.
 */
#ifndef RUN_INTERPOSE_GLIBC_H
#define RUN_INTERPOSE_GLIBC_H

#include <pthread.h>
#include <stdbool.h>
#include <time.h>

/* The port's first version, and that of its present condition variable. */
#ifdef __x86_64__
#define GLIBC_FIRST "GLIBC_2.2.5"
#define GLIBC_COND "GLIBC_2.3.2"
#define GLIBC_HAS_OLD_COND
#else
#define GLIBC_FIRST "GLIBC_2.17"
#define GLIBC_COND GLIBC_FIRST
#endif
#define GLIBC_C11 "GLIBC_2.28"
#define GLIBC_CLOCKS "GLIBC_2.30"
#define GLIBC_MERGED "GLIBC_2.34" /* libpthread became part of libc. */

enum {
    GLIBC_MUTEX_TYPE = 3, /* PTHREAD_MUTEX_NORMAL and so on. */
    GLIBC_MUTEX_ELISION = 256 | 512,
    GLIBC_MUTEX_DESTROYED = -1,
    GLIBC_COND_SHARED = 1,
    GLIBC_COND_MONOTONIC = 2,
};

static inline int glibc_mutex_kind(const pthread_mutex_t *mutex)
{
    return __atomic_load_n(&mutex->__data.__kind, __ATOMIC_RELAXED);
}

static inline int glibc_mutex_type(const pthread_mutex_t *mutex)
{
    return glibc_mutex_kind(mutex) & GLIBC_MUTEX_TYPE;
}

/* False if it is process-shared, robust or destroyed, or has a priority protocol. */
static inline bool glibc_mutex_is_plain(const pthread_mutex_t *mutex)
{
    return (glibc_mutex_kind(mutex) & ~(GLIBC_MUTEX_TYPE | GLIBC_MUTEX_ELISION)) == 0;
}

/* Whether only its owner can unlock it. */
static inline bool glibc_mutex_has_owner(const pthread_mutex_t *mutex)
{
    int type = glibc_mutex_type(mutex);
    return type == PTHREAD_MUTEX_RECURSIVE || type == PTHREAD_MUTEX_ERRORCHECK;
}

static inline bool glibc_cond_has(const pthread_cond_t *cond, unsigned flag)
{
    return (__atomic_load_n(&cond->__data.__wrefs, __ATOMIC_RELAXED) & flag) != 0;
}

static inline bool glibc_rwlock_is_shared(const pthread_rwlock_t *lock)
{
    return lock->__data.__shared != 0;
}

static inline bool glibc_time_is_valid(const struct timespec *time)
{
    return time->tv_nsec >= 0 && time->tv_nsec < 1000000000;
}

/* gettid() without a system call: Linux encodes the id in that of the thread's CPU clock. */
static inline int glibc_thread_id(void)
{
    clockid_t clock = 0;
    pthread_getcpuclockid(pthread_self(), &clock);
    return ~(clock >> 3);
}

#endif
