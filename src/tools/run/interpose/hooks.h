/*
 * What a library defines to stand between a program and glibc's locks.
 *
 * entries.c exports glibc's many names and reduces them to these few calls. The drop-in (preload/)
 * and the profiler (recorder/) each define them all. They return what the pthread calls return.
 */
#ifndef RUN_INTERPOSE_HOOKS_H
#define RUN_INTERPOSE_HOOKS_H

#include <pthread.h>
#include <time.h>

/* When a wait ends. The clock is CLOCK_REALTIME or CLOCK_MONOTONIC. */
typedef struct {
    const struct timespec *at; /* NULL for never. */
    clockid_t clock;
} timeout_t;

#define NO_TIMEOUT ((timeout_t){0})

/* Where the program made a call. */
typedef struct {
    const void *pc; /* The return address. */
    const void *sp; /* The caller's stack pointer. */
} caller_t;

typedef enum {
    ACCESS_WRITE,
    ACCESS_READ
} access_t;

int hook_mutex_init(pthread_mutex_t *mutex, const pthread_mutexattr_t *attributes, caller_t caller);
int hook_mutex_destroy(pthread_mutex_t *mutex);
int hook_mutex_lock(pthread_mutex_t *mutex, timeout_t timeout, caller_t caller);
int hook_mutex_trylock(pthread_mutex_t *mutex, caller_t caller);
int hook_mutex_unlock(pthread_mutex_t *mutex, caller_t caller);

int hook_cond_init(pthread_cond_t *cond, const pthread_condattr_t *attributes, caller_t caller);
int hook_cond_destroy(pthread_cond_t *cond);
int hook_cond_wait(pthread_cond_t *cond, pthread_mutex_t *mutex, timeout_t timeout,
                   caller_t caller);
int hook_cond_signal(pthread_cond_t *cond);
int hook_cond_broadcast(pthread_cond_t *cond);

int hook_rwlock_init(pthread_rwlock_t *lock, const pthread_rwlockattr_t *attributes,
                     caller_t caller);
int hook_rwlock_destroy(pthread_rwlock_t *lock);
int hook_rwlock_lock(pthread_rwlock_t *lock, access_t access, timeout_t timeout, caller_t caller);
int hook_rwlock_trylock(pthread_rwlock_t *lock, access_t access, caller_t caller);
int hook_rwlock_unlock(pthread_rwlock_t *lock, caller_t caller);

int hook_barrier_init(pthread_barrier_t *barrier, const pthread_barrierattr_t *attributes,
                      unsigned threads, caller_t caller);
int hook_barrier_destroy(pthread_barrier_t *barrier);
int hook_barrier_wait(pthread_barrier_t *barrier, caller_t caller);

int hook_spin_init(pthread_spinlock_t *lock, int sharing, caller_t caller);
int hook_spin_destroy(pthread_spinlock_t *lock);
int hook_spin_lock(pthread_spinlock_t *lock, caller_t caller);
int hook_spin_trylock(pthread_spinlock_t *lock, caller_t caller);
int hook_spin_unlock(pthread_spinlock_t *lock, caller_t caller);

#endif
