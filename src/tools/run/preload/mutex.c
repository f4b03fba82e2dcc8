/*
 * Mutexes. A pls_mutex_t takes the place of glibc's lock word, and the other fields keep their
 * meanings, so glibc's initializers and pthread_mutex_init() serve as they are.
 */
#include "run/interpose/next.h"
#include "run/preload/chosen.h"
#include "run/preload/deadline.h"

#include <errno.h>
#include <limits.h>
#include <plsync/mutex.h>
#include <sys/single_threaded.h>

#define RARELY(condition) __builtin_expect(!!(condition), 0)

static pls_mutex_t *word_of(pthread_mutex_t *mutex)
{
    return (pls_mutex_t *)&mutex->__data.__lock;
}

/* As glibc does, a process of one thread uses no atomic instruction. */
static inline bool take_alone(pls_mutex_t *lock)
{
    if (!__libc_single_threaded || RARELY(pls_load(&lock->word, PLS_NONCOMPETING) != 0))
        return false;
    pls_store(&lock->word, PLS_IMPL_MUTEX_HELD, PLS_NONCOMPETING);
    return true;
}

static inline bool is_held(uint32_t word)
{
    return (word & (PLS_IMPL_MUTEX_HELD | PLS_IMPL_MUTEX_OFFERED)) == PLS_IMPL_MUTEX_HELD;
}

/* glibc lets a normal mutex be unlocked when it is free, which here would lock it. */
static inline void give(pls_mutex_t *lock)
{
    if (__libc_single_threaded) {
        pls_store(&lock->word, 0, PLS_NONCOMPETING);
        return;
    }
    uint32_t word = pls_impl_mutex_peek(lock);
    if (!RARELY(!is_held(word)))
        pls_impl_mutex_release_from(lock, word);
}

static bool is_ordinary(const pthread_mutex_t *mutex)
{
    int kind = glibc_mutex_kind(mutex) & ~GLIBC_MUTEX_ELISION;
    return (kind == PTHREAD_MUTEX_NORMAL || kind == PTHREAD_MUTEX_ADAPTIVE_NP) && !chosen_exists();
}

static bool is_mine(const pthread_mutex_t *mutex)
{
    return __atomic_load_n(&mutex->__data.__owner, __ATOMIC_RELAXED) == glibc_thread_id();
}

static bool try(pthread_mutex_t *mutex)
{
    if (chosen_exists())
        return chosen_try(&word_of(mutex)->word);
    return take_alone(word_of(mutex)) || pls_mutex_trylock(word_of(mutex));
}

static int wait_for(pthread_mutex_t *mutex, timeout_t timeout)
{
    if (timeout.at && !glibc_time_is_valid(timeout.at))
        return try(mutex) ? 0 : EINVAL;
    /* A free mutex needs no deadline, and so no clock. */
    if (!chosen_exists() && try(mutex))
        return 0;
    do {
        if (chosen_exists() ? chosen_lock(&word_of(mutex)->word, deadline_step(timeout))
                            : pls_mutex_lock_until(word_of(mutex), deadline_step(timeout)))
            return 0;
    } while (deadline_is_ahead(timeout));
    return ETIMEDOUT;
}

/* `timeout` is null for a single try. */
static __attribute__((noinline)) int lock_any(pthread_mutex_t *mutex, const timeout_t *timeout)
{
    if (!glibc_mutex_is_plain(mutex))
        return timeout ? next_mutex_lock(mutex, *timeout) : NEXT(mutex_trylock)(mutex);
    bool has_owner = glibc_mutex_has_owner(mutex);
    if (has_owner && is_mine(mutex)) {
        if (glibc_mutex_type(mutex) == PTHREAD_MUTEX_ERRORCHECK)
            return timeout ? EDEADLK : EBUSY;
        if (mutex->__data.__count == UINT_MAX)
            return EAGAIN;
        mutex->__data.__count++;
        return 0;
    }
    int error = timeout ? wait_for(mutex, *timeout) : try(mutex) ? 0 : EBUSY;
    if (has_owner && !error) {
        mutex->__data.__count = 1;
        __atomic_store_n(&mutex->__data.__owner, glibc_thread_id(), __ATOMIC_RELAXED);
    }
    return error;
}

static __attribute__((noinline)) int unlock_any(pthread_mutex_t *mutex)
{
    if (!glibc_mutex_is_plain(mutex))
        return NEXT(mutex_unlock)(mutex);
    if (glibc_mutex_has_owner(mutex)) {
        if (!is_mine(mutex))
            return EPERM;
        if (--mutex->__data.__count != 0)
            return 0;
        __atomic_store_n(&mutex->__data.__owner, 0, __ATOMIC_RELAXED);
    }
    if (chosen_exists())
        chosen_unlock(&word_of(mutex)->word);
    else
        give(word_of(mutex));
    return 0;
}

static __attribute__((noinline)) int lock_slowly(pthread_mutex_t *mutex, timeout_t timeout)
{
    return lock_any(mutex, &timeout);
}

int hook_mutex_lock(pthread_mutex_t *mutex, timeout_t timeout, caller_t caller)
{
    (void)caller;
    if (RARELY(!is_ordinary(mutex) || timeout.at))
        return lock_slowly(mutex, timeout);
    if (!take_alone(word_of(mutex)))
        pls_impl_mutex_acquire(word_of(mutex), pls_deadline_never());
    return 0;
}

int hook_mutex_trylock(pthread_mutex_t *mutex, caller_t caller)
{
    (void)caller;
    if (RARELY(!is_ordinary(mutex)))
        return lock_any(mutex, NULL);
    return try(mutex) ? 0 : EBUSY;
}

int hook_mutex_unlock(pthread_mutex_t *mutex, caller_t caller)
{
    (void)caller;
    if (RARELY(!is_ordinary(mutex)))
        return unlock_any(mutex);
    give(word_of(mutex));
    return 0;
}

int hook_mutex_init(pthread_mutex_t *mutex, const pthread_mutexattr_t *attributes, caller_t caller)
{
    (void)caller;
    return NEXT(mutex_init)(mutex, attributes);
}

/* glibc's own test is of `__nusers`, which here counts only the waits on a condition. */
int hook_mutex_destroy(pthread_mutex_t *mutex)
{
    if (glibc_mutex_is_plain(mutex) && is_held(pls_load(&word_of(mutex)->word, PLS_HINT)))
        return EBUSY;
    return NEXT(mutex_destroy)(mutex);
}
