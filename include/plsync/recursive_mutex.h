/**
 * @file
 * Recursive mutex: its holder may lock it again, and releases it by unlocking as many times. Needs
 * `libplsync`. In all else it is a ::pls_mutex_t. If its holder ends, it stays locked.
 */
#ifndef PLS_RECURSIVE_MUTEX_H
#define PLS_RECURSIVE_MUTEX_H

#include <plsync/impl/thread.h>
#include <plsync/mutex.h>

/** A recursive mutex. Zero bytes are a free one. */
typedef struct PLS_IMPL_LOCK_TYPE pls_recursive_mutex {
    pls_mutex_t mutex;    /**< @private */
    pls_atomic_ptr owner; /**< @private The holder, or null. Only the holder writes it. */
    uint64_t serial;  /**< @private The holder's. It may end, and another thread become `owner`. */
    uint64_t relocks; /**< @private The holder's locks after its first. Too wide to wrap. */
} pls_recursive_mutex_t;

/* clang-format off */
/** A free recursive mutex. */
#define PLS_RECURSIVE_MUTEX_INIT {PLS_MUTEX_INIT, {PLS_IMPL_NULL}, 0, 0}
/* clang-format on */

/** @cond */
/* However stale the load, it finds this thread only if this thread's last store put it there. */
PLS_IMPL_ALWAYS_INLINE bool pls_impl_recursive_mutex_is_mine(const pls_recursive_mutex_t *mutex)
{
    return pls_load(&mutex->owner, PLS_WEAKENED(PLS_NONSYNC, PLS_RELAXED)) ==
               pls_impl_this_thread() &&
           pls_impl_thread_has_serial(mutex->serial);
}

PLS_IMPL_ALWAYS_INLINE bool pls_impl_recursive_mutex_relock(pls_recursive_mutex_t *mutex)
{
    if (!pls_impl_recursive_mutex_is_mine(mutex))
        return false;
    mutex->relocks++;
    return true;
}

PLS_IMPL_ALWAYS_INLINE bool pls_impl_recursive_mutex_own(pls_recursive_mutex_t *mutex)
{
    mutex->serial = pls_impl_thread_serial();
    pls_store(&mutex->owner, pls_impl_this_thread(), PLS_WEAKENED(PLS_NONSYNC, PLS_RELAXED));
    return true;
}
/** @endcond */

/** Waits for the mutex, unless the calling thread already holds it. */
PLS_INLINE void pls_recursive_mutex_lock(pls_recursive_mutex_t *mutex) PLS_IMPL_LOCKS(mutex)
{
    if (pls_impl_recursive_mutex_relock(mutex))
        return;
    pls_mutex_lock(&mutex->mutex);
    pls_impl_recursive_mutex_own(mutex);
}

/** Locks the mutex if it is free or the calling thread holds it, and returns whether it did. */
PLS_INLINE bool pls_recursive_mutex_trylock(pls_recursive_mutex_t *mutex) PLS_IMPL_TRIES(mutex)
{
    return pls_impl_recursive_mutex_relock(mutex) ||
           (pls_mutex_trylock(&mutex->mutex) && pls_impl_recursive_mutex_own(mutex));
}

/** As pls_recursive_mutex_lock(), but returns false if @p deadline comes first. */
PLS_INLINE bool pls_recursive_mutex_lock_until(pls_recursive_mutex_t *mutex,
                                               pls_deadline_t deadline) PLS_IMPL_TRIES(mutex)
{
    return pls_impl_recursive_mutex_relock(mutex) ||
           (pls_mutex_lock_until(&mutex->mutex, deadline) && pls_impl_recursive_mutex_own(mutex));
}

/** Undoes the calling thread's latest lock. The last unlock releases the mutex. */
PLS_INLINE void pls_recursive_mutex_unlock(pls_recursive_mutex_t *mutex) PLS_IMPL_UNLOCKS(mutex)
{
#ifdef PLS_DEBUG
    /* A thread that is not the holder goes on to the mutex's own check. */
    bool nested = pls_impl_recursive_mutex_is_mine(mutex) && mutex->relocks > 0;
#else
    bool nested = mutex->relocks > 0;
#endif
    if (nested) {
        mutex->relocks--;
        return;
    }
    pls_store(&mutex->owner, PLS_IMPL_NULL, PLS_WEAKENED(PLS_NONSYNC, PLS_RELAXED));
    pls_mutex_unlock(&mutex->mutex);
}

#endif
