/*
 * Every name and version under which glibc exports its locks.
 *
 * A name that was missed would let glibc's code loose on an object in another format. glibc's C11
 * calls and its old condition variables reach pthreads without passing the dynamic linker, so they
 * are here too.
 */
#include "run/interpose/glibc.h"
#include "run/interpose/hooks.h"

#include <errno.h>
#include <stdlib.h>
#include <threads.h>

#define CALLER ((caller_t){__builtin_return_address(0), __builtin_dwarf_cfa()})

/* `versions` lists what the function is exported as; exports.map hides its own name. */
#if __has_attribute(symver) /* Unlike the directive, it survives link-time optimization. */
#define VERSIONED(declaration, versions) versions declaration
#define AS(name, exported) __attribute__((symver(exported)))
#else
#define VERSIONED(declaration, versions) \
    __asm__(versions);                   \
    declaration
#define AS(name, exported) ".symver entry_" #name ", " exported "\n"
#endif
#define ENTRY(type, name, versions, ...)                            \
    VERSIONED(__attribute__((visibility("default"), used, flatten)) \
              type entry_##name(__VA_ARGS__),                       \
              versions(name));                                      \
    type entry_##name(__VA_ARGS__)

#define FIRST(name) AS(name, #name "@@" GLIBC_FIRST)
#define COND(name) AS(name, #name "@@" GLIBC_COND)
#define MERGED(name, first) AS(name, #name "@" first) AS(name, #name "@@" GLIBC_MERGED)
#define MOVED(name) MERGED(name, GLIBC_FIRST)
#define C11(name) MERGED(name, GLIBC_C11)
#define CLOCKS(name) MERGED(name, GLIBC_CLOCKS)
#define FIRST_AND_ALIAS(name) FIRST(name) AS(name, "__" #name "@" GLIBC_FIRST)
#define MOVED_AND_ALIAS(name) MOVED(name) AS(name, "__" #name "@" GLIBC_FIRST)

static bool clock_is_valid(clockid_t clock)
{
    return clock == CLOCK_REALTIME || clock == CLOCK_MONOTONIC;
}

/* Mutexes. A bad time is an error only if the call has to wait. */

ENTRY(int, pthread_mutex_init, FIRST_AND_ALIAS, pthread_mutex_t *mutex,
      const pthread_mutexattr_t *attributes)
{
    return hook_mutex_init(mutex, attributes, CALLER);
}

ENTRY(int, pthread_mutex_destroy, FIRST_AND_ALIAS, pthread_mutex_t *mutex)
{
    return hook_mutex_destroy(mutex);
}

ENTRY(int, pthread_mutex_lock, FIRST_AND_ALIAS, pthread_mutex_t *mutex)
{
    return hook_mutex_lock(mutex, NO_TIMEOUT, CALLER);
}

ENTRY(int, pthread_mutex_timedlock, MOVED, pthread_mutex_t *mutex, const struct timespec *at)
{
    return hook_mutex_lock(mutex, (timeout_t){at, CLOCK_REALTIME}, CALLER);
}

ENTRY(int, pthread_mutex_clocklock, CLOCKS, pthread_mutex_t *mutex, clockid_t clock,
      const struct timespec *at)
{
    return clock_is_valid(clock) ? hook_mutex_lock(mutex, (timeout_t){at, clock}, CALLER) : EINVAL;
}

ENTRY(int, pthread_mutex_trylock, MOVED_AND_ALIAS, pthread_mutex_t *mutex)
{
    return hook_mutex_trylock(mutex, CALLER);
}

ENTRY(int, pthread_mutex_unlock, FIRST_AND_ALIAS, pthread_mutex_t *mutex)
{
    return hook_mutex_unlock(mutex, CALLER);
}

/* Condition variables. */

static int cond_wait_until(pthread_cond_t *cond, pthread_mutex_t *mutex, clockid_t clock,
                           const struct timespec *at, caller_t caller)
{
    if (!clock_is_valid(clock) || !glibc_time_is_valid(at))
        return EINVAL;
    return hook_cond_wait(cond, mutex, (timeout_t){at, clock}, caller);
}

static clockid_t clock_of(const pthread_cond_t *cond)
{
    return glibc_cond_has(cond, GLIBC_COND_MONOTONIC) ? CLOCK_MONOTONIC : CLOCK_REALTIME;
}

ENTRY(int, pthread_cond_init, COND, pthread_cond_t *cond, const pthread_condattr_t *attributes)
{
    return hook_cond_init(cond, attributes, CALLER);
}

ENTRY(int, pthread_cond_destroy, COND, pthread_cond_t *cond)
{
    return hook_cond_destroy(cond);
}

ENTRY(int, pthread_cond_wait, COND, pthread_cond_t *cond, pthread_mutex_t *mutex)
{
    return hook_cond_wait(cond, mutex, NO_TIMEOUT, CALLER);
}

ENTRY(int, pthread_cond_timedwait, COND, pthread_cond_t *cond, pthread_mutex_t *mutex,
      const struct timespec *at)
{
    return cond_wait_until(cond, mutex, clock_of(cond), at, CALLER);
}

ENTRY(int, pthread_cond_clockwait, CLOCKS, pthread_cond_t *cond, pthread_mutex_t *mutex,
      clockid_t clock, const struct timespec *at)
{
    return cond_wait_until(cond, mutex, clock, at, CALLER);
}

ENTRY(int, pthread_cond_signal, COND, pthread_cond_t *cond)
{
    return hook_cond_signal(cond);
}

ENTRY(int, pthread_cond_broadcast, COND, pthread_cond_t *cond)
{
    return hook_cond_broadcast(cond);
}

/* The condition variable of before glibc 2.3.2 is smaller, so it holds a pointer to a new one. */

#ifdef GLIBC_HAS_OLD_COND
#define OLD(name) AS(name, "pthread_" #name "@" GLIBC_FIRST)

typedef pthread_cond_t *old_cond_t;

static pthread_cond_t *new_cond(old_cond_t *old)
{
    pthread_cond_t *cond = __atomic_load_n(old, __ATOMIC_ACQUIRE);
    pthread_cond_t *made = cond ? NULL : calloc(1, sizeof(pthread_cond_t));
    if (made &&
        __atomic_compare_exchange_n(old, &cond, made, false, __ATOMIC_ACQ_REL, __ATOMIC_ACQUIRE))
        return made;
    free(made);
    return cond;
}

ENTRY(int, cond_init, OLD, old_cond_t *old, const pthread_condattr_t *attributes)
{
    int sharing = PTHREAD_PROCESS_PRIVATE;
    clockid_t clock = CLOCK_REALTIME;
    if (attributes) {
        pthread_condattr_getpshared(attributes, &sharing);
        pthread_condattr_getclock(attributes, &clock);
    }
    *old = NULL;
    return sharing == PTHREAD_PROCESS_PRIVATE && clock == CLOCK_REALTIME ? 0 : EINVAL;
}

ENTRY(int, cond_destroy, OLD, old_cond_t *old)
{
    int error = *old ? hook_cond_destroy(*old) : 0;
    free(*old);
    *old = NULL;
    return error;
}

ENTRY(int, cond_wait, OLD, old_cond_t *old, pthread_mutex_t *mutex)
{
    return new_cond(old) ? hook_cond_wait(*old, mutex, NO_TIMEOUT, CALLER) : ENOMEM;
}

ENTRY(int, cond_timedwait, OLD, old_cond_t *old, pthread_mutex_t *mutex, const struct timespec *at)
{
    return new_cond(old) ? cond_wait_until(*old, mutex, CLOCK_REALTIME, at, CALLER) : ENOMEM;
}

ENTRY(int, cond_signal, OLD, old_cond_t *old)
{
    return new_cond(old) ? hook_cond_signal(*old) : ENOMEM;
}

ENTRY(int, cond_broadcast, OLD, old_cond_t *old)
{
    return new_cond(old) ? hook_cond_broadcast(*old) : ENOMEM;
}
#endif

/* Reader-writer locks. */

static int rwlock_until(pthread_rwlock_t *lock, access_t access, clockid_t clock,
                        const struct timespec *at, caller_t caller)
{
    if (at && (!clock_is_valid(clock) || !glibc_time_is_valid(at)))
        return EINVAL;
    return hook_rwlock_lock(lock, access, (timeout_t){at, clock}, caller);
}

ENTRY(int, pthread_rwlock_init, MOVED_AND_ALIAS, pthread_rwlock_t *lock,
      const pthread_rwlockattr_t *attributes)
{
    return hook_rwlock_init(lock, attributes, CALLER);
}

ENTRY(int, pthread_rwlock_destroy, MOVED_AND_ALIAS, pthread_rwlock_t *lock)
{
    return hook_rwlock_destroy(lock);
}

ENTRY(int, pthread_rwlock_rdlock, MOVED_AND_ALIAS, pthread_rwlock_t *lock)
{
    return hook_rwlock_lock(lock, ACCESS_READ, NO_TIMEOUT, CALLER);
}

ENTRY(int, pthread_rwlock_wrlock, MOVED_AND_ALIAS, pthread_rwlock_t *lock)
{
    return hook_rwlock_lock(lock, ACCESS_WRITE, NO_TIMEOUT, CALLER);
}

ENTRY(int, pthread_rwlock_timedrdlock, MOVED, pthread_rwlock_t *lock, const struct timespec *at)
{
    return rwlock_until(lock, ACCESS_READ, CLOCK_REALTIME, at, CALLER);
}

ENTRY(int, pthread_rwlock_timedwrlock, MOVED, pthread_rwlock_t *lock, const struct timespec *at)
{
    return rwlock_until(lock, ACCESS_WRITE, CLOCK_REALTIME, at, CALLER);
}

ENTRY(int, pthread_rwlock_clockrdlock, CLOCKS, pthread_rwlock_t *lock, clockid_t clock,
      const struct timespec *at)
{
    return rwlock_until(lock, ACCESS_READ, clock, at, CALLER);
}

ENTRY(int, pthread_rwlock_clockwrlock, CLOCKS, pthread_rwlock_t *lock, clockid_t clock,
      const struct timespec *at)
{
    return rwlock_until(lock, ACCESS_WRITE, clock, at, CALLER);
}

ENTRY(int, pthread_rwlock_tryrdlock, MOVED_AND_ALIAS, pthread_rwlock_t *lock)
{
    return hook_rwlock_trylock(lock, ACCESS_READ, CALLER);
}

ENTRY(int, pthread_rwlock_trywrlock, MOVED_AND_ALIAS, pthread_rwlock_t *lock)
{
    return hook_rwlock_trylock(lock, ACCESS_WRITE, CALLER);
}

ENTRY(int, pthread_rwlock_unlock, MOVED_AND_ALIAS, pthread_rwlock_t *lock)
{
    return hook_rwlock_unlock(lock, CALLER);
}

/* Barriers and spin locks. */

ENTRY(int, pthread_barrier_init, MOVED, pthread_barrier_t *barrier,
      const pthread_barrierattr_t *attributes, unsigned threads)
{
    return hook_barrier_init(barrier, attributes, threads, CALLER);
}

ENTRY(int, pthread_barrier_destroy, MOVED, pthread_barrier_t *barrier)
{
    return hook_barrier_destroy(barrier);
}

ENTRY(int, pthread_barrier_wait, MOVED, pthread_barrier_t *barrier)
{
    return hook_barrier_wait(barrier, CALLER);
}

ENTRY(int, pthread_spin_init, MOVED, pthread_spinlock_t *lock, int sharing)
{
    return hook_spin_init(lock, sharing, CALLER);
}

ENTRY(int, pthread_spin_destroy, MOVED, pthread_spinlock_t *lock)
{
    return hook_spin_destroy(lock);
}

ENTRY(int, pthread_spin_lock, MOVED, pthread_spinlock_t *lock)
{
    return hook_spin_lock(lock, CALLER);
}

ENTRY(int, pthread_spin_trylock, MOVED, pthread_spinlock_t *lock)
{
    return hook_spin_trylock(lock, CALLER);
}

ENTRY(int, pthread_spin_unlock, MOVED, pthread_spinlock_t *lock)
{
    return hook_spin_unlock(lock, CALLER);
}

/* C11, whose mtx_t and cnd_t are pthread objects by other names. */

static int c11_result(int error)
{
    switch (error) {
    case 0:
        return thrd_success;
    case EBUSY:
        return thrd_busy;
    case ETIMEDOUT:
        return thrd_timedout;
    case ENOMEM:
        return thrd_nomem;
    default:
        return thrd_error;
    }
}

ENTRY(int, mtx_init, C11, pthread_mutex_t *mutex, int type)
{
    bool recursive = type == (mtx_plain | mtx_recursive) || type == (mtx_timed | mtx_recursive);
    pthread_mutexattr_t attributes;
    pthread_mutexattr_init(&attributes);
    if (recursive)
        pthread_mutexattr_settype(&attributes, PTHREAD_MUTEX_RECURSIVE);
    return c11_result(hook_mutex_init(mutex, &attributes, CALLER));
}

ENTRY(void, mtx_destroy, C11, pthread_mutex_t *mutex)
{
    hook_mutex_destroy(mutex);
}

ENTRY(int, mtx_lock, C11, pthread_mutex_t *mutex)
{
    return c11_result(hook_mutex_lock(mutex, NO_TIMEOUT, CALLER));
}

ENTRY(int, mtx_timedlock, C11, pthread_mutex_t *mutex, const struct timespec *at)
{
    return c11_result(hook_mutex_lock(mutex, (timeout_t){at, CLOCK_REALTIME}, CALLER));
}

ENTRY(int, mtx_trylock, C11, pthread_mutex_t *mutex)
{
    return c11_result(hook_mutex_trylock(mutex, CALLER));
}

ENTRY(int, mtx_unlock, C11, pthread_mutex_t *mutex)
{
    return c11_result(hook_mutex_unlock(mutex, CALLER));
}

ENTRY(int, cnd_init, C11, pthread_cond_t *cond)
{
    return c11_result(hook_cond_init(cond, NULL, CALLER));
}

ENTRY(void, cnd_destroy, C11, pthread_cond_t *cond)
{
    hook_cond_destroy(cond);
}

ENTRY(int, cnd_wait, C11, pthread_cond_t *cond, pthread_mutex_t *mutex)
{
    return c11_result(hook_cond_wait(cond, mutex, NO_TIMEOUT, CALLER));
}

ENTRY(int, cnd_timedwait, C11, pthread_cond_t *cond, pthread_mutex_t *mutex,
      const struct timespec *at)
{
    return c11_result(cond_wait_until(cond, mutex, clock_of(cond), at, CALLER));
}

ENTRY(int, cnd_signal, C11, pthread_cond_t *cond)
{
    return c11_result(hook_cond_signal(cond));
}

ENTRY(int, cnd_broadcast, C11, pthread_cond_t *cond)
{
    return c11_result(hook_cond_broadcast(cond));
}
