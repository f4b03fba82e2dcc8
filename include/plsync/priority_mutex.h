/**
 * @file
 * Mutex with priority inheritance. Needs `libplsync`.
 *
 * While a thread waits for it, the holder runs at that thread's priority. So a thread of middling
 * priority cannot keep the holder off the CPU, and with it the waiter: a priority inversion.
 *
 * On Linux it is the kernel's priority-inheriting futex. Waiters never spin, and an unlock always
 * hands it to the most urgent, so under contention it is much slower than ::pls_mutex_t. Elsewhere
 * it is the system's own mutex: a pthread mutex with `PTHREAD_PRIO_INHERIT`, or an SRW lock.
 *
 * **Limits.** The thread that locks must unlock. If it calls `fork()` meanwhile, the child must
 * unlock before it starts other threads that use the mutex. Where a sandbox refuses the futex, and
 * for timed waits on Windows and macOS, a waiter polls every millisecond and lends no priority.
 */
#ifndef PLS_PRIORITY_MUTEX_H
#define PLS_PRIORITY_MUTEX_H

#include <plsync/deadline.h>
#include <plsync/impl/lock.h>
#include <plsync/impl/tsan.h>

/** A mutex with priority inheritance. Zero bytes are a free one. */
typedef struct PLS_IMPL_LOCK_TYPE pls_priority_mutex {
    pls_atomic_u32 word; /**< @private The futex, or whether `system` is set up. */
    uint64_t system[8];  /**< @private Room for the system's mutex. */
} pls_priority_mutex_t;

/* clang-format off */
/** A free mutex. */
#define PLS_PRIORITY_MUTEX_INIT {{0}, {0}}
/* clang-format on */

/** @cond */
/* A deadline of 0 makes it a single try. */
PLS_IMPL_API bool pls_impl_priority_mutex_acquire(pls_priority_mutex_t *mutex, uint64_t deadline);
PLS_IMPL_API void pls_impl_priority_mutex_release(pls_priority_mutex_t *mutex);

PLS_INLINE bool pls_impl_priority_mutex_lock(pls_priority_mutex_t *mutex, uint64_t deadline,
                                             unsigned how)
{
    pls_impl_tsan_before_lock(mutex, how);
    return pls_impl_tsan_after_lock(mutex, how, pls_impl_priority_mutex_acquire(mutex, deadline));
}
/** @endcond */

/** Waits for the mutex, and lends the holder this thread's priority meanwhile. Not recursive. */
PLS_INLINE void pls_priority_mutex_lock(pls_priority_mutex_t *mutex) PLS_IMPL_LOCKS(mutex)
{
    pls_impl_debug_lock(mutex);
    pls_impl_priority_mutex_lock(mutex, UINT64_MAX, PLS_IMPL_TSAN_WRITE);
}

/** Takes the mutex if it is free, and returns whether it did. */
PLS_INLINE bool pls_priority_mutex_trylock(pls_priority_mutex_t *mutex) PLS_IMPL_TRIES(mutex)
{
    pls_impl_debug_try(mutex);
    bool taken = pls_impl_priority_mutex_lock(mutex, 0, PLS_IMPL_TSAN_TRY);
    return pls_impl_debug_tried(mutex, taken);
}

/** Waits for the mutex until @p deadline. Returns true if it took it, false on a timeout. */
PLS_INLINE bool pls_priority_mutex_lock_until(pls_priority_mutex_t *mutex, pls_deadline_t deadline)
    PLS_IMPL_TRIES(mutex)
{
    pls_impl_debug_try(mutex);
    bool taken =
        pls_impl_priority_mutex_lock(mutex, deadline.pls_impl_nanoseconds, PLS_IMPL_TSAN_TRY);
    return pls_impl_debug_tried(mutex, taken);
}

/** Releases the mutex, which the calling thread holds. */
PLS_INLINE void pls_priority_mutex_unlock(pls_priority_mutex_t *mutex) PLS_IMPL_UNLOCKS(mutex)
{
    pls_impl_debug_unlock(mutex);
    pls_impl_tsan_before_unlock(mutex, PLS_IMPL_TSAN_WRITE);
    pls_impl_priority_mutex_release(mutex);
    pls_impl_tsan_after_unlock(mutex, PLS_IMPL_TSAN_WRITE);
}

#endif
