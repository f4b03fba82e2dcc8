/* The definitions that follow this library's in the search order: glibc's, or the drop-in's. */
#ifndef RUN_INTERPOSE_NEXT_H
#define RUN_INTERPOSE_NEXT_H

#include "run/interpose/glibc.h"
#include "run/interpose/hooks.h"

#include <stdatomic.h>

#define NEXT_CALLS(X)                   \
    X(mutex_init, GLIBC_FIRST)          \
    X(mutex_destroy, GLIBC_FIRST)       \
    X(mutex_lock, GLIBC_FIRST)          \
    X(mutex_clocklock, GLIBC_MERGED)    \
    X(mutex_trylock, GLIBC_MERGED)      \
    X(mutex_unlock, GLIBC_FIRST)        \
    X(cond_init, GLIBC_COND)            \
    X(cond_destroy, GLIBC_COND)         \
    X(cond_wait, GLIBC_COND)            \
    X(cond_clockwait, GLIBC_MERGED)     \
    X(cond_signal, GLIBC_COND)          \
    X(cond_broadcast, GLIBC_COND)       \
    X(rwlock_init, GLIBC_MERGED)        \
    X(rwlock_destroy, GLIBC_MERGED)     \
    X(rwlock_rdlock, GLIBC_MERGED)      \
    X(rwlock_wrlock, GLIBC_MERGED)      \
    X(rwlock_clockrdlock, GLIBC_MERGED) \
    X(rwlock_clockwrlock, GLIBC_MERGED) \
    X(rwlock_tryrdlock, GLIBC_MERGED)   \
    X(rwlock_trywrlock, GLIBC_MERGED)   \
    X(rwlock_unlock, GLIBC_MERGED)      \
    X(barrier_init, GLIBC_MERGED)       \
    X(barrier_destroy, GLIBC_MERGED)    \
    X(barrier_wait, GLIBC_MERGED)       \
    X(spin_init, GLIBC_MERGED)          \
    X(spin_destroy, GLIBC_MERGED)       \
    X(spin_lock, GLIBC_MERGED)          \
    X(spin_trylock, GLIBC_MERGED)       \
    X(spin_unlock, GLIBC_MERGED)

enum next_call {
#define NEXT_NUMBER(name, version) NEXT_##name,
    NEXT_CALLS(NEXT_NUMBER) NEXT_COUNT
};

typedef void (*next_function_t)(void);

extern __attribute__((visibility("hidden"))) _Atomic next_function_t next_functions[NEXT_COUNT];

next_function_t next_look_up(enum next_call call);

/* Works before the library's constructor has run. */
static inline next_function_t next_function(enum next_call call)
{
    next_function_t function = atomic_load_explicit(&next_functions[call], memory_order_relaxed);
    return __builtin_expect(function != NULL, 1) ? function : next_look_up(call);
}

/* NEXT(mutex_unlock)(mutex) calls the next pthread_mutex_unlock(). */
#define NEXT(name) ((__typeof__(pthread_##name) *)next_function(NEXT_##name))

static inline int next_mutex_lock(pthread_mutex_t *mutex, timeout_t timeout)
{
    return timeout.at ? NEXT(mutex_clocklock)(mutex, timeout.clock, timeout.at)
                      : NEXT(mutex_lock)(mutex);
}

static inline int next_cond_wait(pthread_cond_t *cond, pthread_mutex_t *mutex, timeout_t timeout)
{
    return timeout.at ? NEXT(cond_clockwait)(cond, mutex, timeout.clock, timeout.at)
                      : NEXT(cond_wait)(cond, mutex);
}

static inline int next_rwlock_lock(pthread_rwlock_t *lock, access_t access, timeout_t timeout)
{
    if (!timeout.at)
        return access == ACCESS_READ ? NEXT(rwlock_rdlock)(lock) : NEXT(rwlock_wrlock)(lock);
    return access == ACCESS_READ ? NEXT(rwlock_clockrdlock)(lock, timeout.clock, timeout.at)
                                 : NEXT(rwlock_clockwrlock)(lock, timeout.clock, timeout.at);
}

static inline int next_rwlock_trylock(pthread_rwlock_t *lock, access_t access)
{
    return access == ACCESS_READ ? NEXT(rwlock_tryrdlock)(lock) : NEXT(rwlock_trywrlock)(lock);
}

#endif
