/**
 * @file
 * Condition variable. Needs `libplsync`.
 *
 * Each waiter joins a queue before it releases the mutex, and a signal takes the first one off. So
 * a signal goes to the thread that has waited longest, and one that arrives later cannot steal it.
 * A waiter polls briefly before it sleeps, which spares both sides a system call. Signal with or
 * without the mutex.
 *
 * Another thread may take the mutex before a woken one does, so always wait in a loop:
 * @code
 * pls_mutex_lock(&mutex);
 * while (!ready)
 *     pls_cond_wait(&cond, &mutex);
 * pls_mutex_unlock(&mutex);
 * @endcode
 * A condition variable may be freed once all its waiters have been signaled, even if they have not
 * yet returned.
 */
#ifndef PLS_COND_H
#define PLS_COND_H

#include <plsync/mutex.h>

/** A condition variable. Zero bytes are one with no waiters. */
typedef struct pls_cond {
    pls_mutex_t guard;      /**< @private Protects the queue. */
    pls_atomic_u32 process; /**< @private The one whose threads are in the queue, or 0. */
    pls_atomic_ptr first;   /**< @private The longest waiter, or null. */
} pls_cond_t;

/* clang-format off */
/** A condition variable with no waiters. */
#define PLS_COND_INIT {PLS_MUTEX_INIT, {0}, {PLS_IMPL_NULL}}
/* clang-format on */

/** @cond */
/* A waiting thread, on its own stack. The queue is a ring, in order of arrival. */
struct pls_impl_cond_node {
    struct pls_impl_cond_node *next;
    struct pls_impl_cond_node *previous;
    struct pls_impl_cond_node *signalers; /* Those that wait for it to leave the queue. */
    pls_atomic_u32 state;
};

PLS_IMPL_API void pls_impl_cond_enqueue(pls_cond_t *cond, struct pls_impl_cond_node *self);
/* Returns false if the deadline comes before a signal. It takes no lock, and leaves `cond` alone.
 */
PLS_IMPL_API bool pls_impl_cond_sleep(const pls_cond_t *cond, struct pls_impl_cond_node *self,
                                      pls_deadline_t deadline);
/* Gives up a wait. Returns false, having taken the signal, if it is too late for that. */
PLS_IMPL_API bool pls_impl_cond_leave(pls_cond_t *cond, struct pls_impl_cond_node *self);
PLS_IMPL_API void pls_impl_cond_wake(pls_cond_t *cond, bool all);

PLS_IMPL_ALWAYS_INLINE void pls_impl_cond_notify(pls_cond_t *cond, bool all)
{
    pls_impl_tsan_before_unordered(cond);
    /*
     * A waiter joins before it releases its mutex, so a signal that is due cannot miss it. One that
     * has just given up may still hold the guard, and the caller may be about to free that.
     */
    if (pls_load(&cond->first, PLS_WEAKENED(PLS_NONLOOP, PLS_ACQUIRE)) != PLS_IMPL_NULL ||
        (pls_load(&cond->guard.word, PLS_WEAKENED(PLS_NONLOOP, PLS_ACQUIRE)) &
         PLS_IMPL_MUTEX_HELD) != 0)
        pls_impl_cond_wake(cond, all);
    pls_impl_tsan_after_unordered(cond);
}
/** @endcond */

/**
 * As pls_cond_wait(), but returns false if @p deadline comes first. It holds @p mutex on return
 * either way. A wait that returns false has consumed no signal.
 */
PLS_INLINE bool pls_cond_wait_until(pls_cond_t *cond, pls_mutex_t *mutex, pls_deadline_t deadline)
    PLS_REQUIRES(mutex)
{
    pls_impl_debug_wait(mutex);
    struct pls_impl_cond_node self;
    pls_impl_tsan_ignore(&self);
    pls_impl_tsan_before_unordered(cond);
    pls_impl_cond_enqueue(cond, &self);
    pls_impl_tsan_after_unordered(cond);

    pls_impl_mutex_unlock(mutex);

    pls_impl_tsan_before_unordered(cond);
    bool signaled = pls_impl_cond_sleep(cond, &self, deadline) || !pls_impl_cond_leave(cond, &self);
    pls_impl_tsan_after_unordered(cond);

    pls_impl_mutex_lock(mutex, pls_deadline_never(), PLS_IMPL_TSAN_WRITE);
    return signaled;
}

/** Releases @p mutex, which the calling thread holds, waits for a signal, and takes it again. */
PLS_INLINE void pls_cond_wait(pls_cond_t *cond, pls_mutex_t *mutex) PLS_REQUIRES(mutex)
{
    pls_cond_wait_until(cond, mutex, pls_deadline_never());
}

/** Wakes the thread that has waited longest, if any waits. The caller need not hold the mutex. */
PLS_INLINE void pls_cond_signal(pls_cond_t *cond)
{
    pls_impl_cond_notify(cond, false);
}

/** Wakes every thread that waits. The caller need not hold the mutex. */
PLS_INLINE void pls_cond_broadcast(pls_cond_t *cond)
{
    pls_impl_cond_notify(cond, true);
}

#endif
