/**
 * @file
 * Hemlock: a queue lock with one word per lock and one per thread (Dice and Kogan, 2021).
 *
 * As in CLH, a waiter watches its predecessor's node. But the holder hands over by writing the
 * lock's address there, and waits for the successor to erase it. So the node is free again when
 * the release returns, and one node can serve every lock that a thread holds: each successor looks
 * for the address of its own lock.
 *
 * The successor waits with a CAS, as in the paper's second form: one miss then brings both the
 * grant and the right to erase it.
 *
 * The paper keeps the node in thread-local storage. A header cannot own such a variable, since
 * each translation unit would get its own, so the caller passes it.
 *
 * Use it for fair sections when threads hold many locks at once.
 */
#ifndef PLS_HEMLOCK_H
#define PLS_HEMLOCK_H

#include <plsync/impl/lock.h>

/**
 * A thread's mailbox. It needs no set-up, may live on the stack, and may serve any number of locks
 * at once for one thread. It must last until they are all released.
 */
typedef struct {
    pls_atomic_ptr grant; /**< @private The lock being handed over. Null outside an unlock. */
} pls_hemlock_node_t;

/** A Hemlock. Zero bytes are a free lock. */
typedef struct PLS_IMPL_LOCK_TYPE pls_hemlock {
    pls_atomic_ptr tail; /**< @private The last node in line, or null when the lock is free. */
} pls_hemlock_t;

/* clang-format off */
/** A free lock. */
#define PLS_HEMLOCK_INIT {{PLS_IMPL_NULL}}
/* clang-format on */

PLS_IMPL_SLOW_PATH void pls_impl_hemlock_wait_behind(pls_hemlock_t *lock,
                                                     pls_hemlock_node_t *predecessor)
{
    /* Ended by the store in pls_impl_hemlock_hand_over(), whose wait the receipt then ends. */
    pls_waiter_t waiter = pls_waiter_start();
    for (void *seen = lock; !pls_cas(&predecessor->grant, &seen, PLS_IMPL_NULL,
                                     PLS_WEAKENED(PLS_NONLOOP, PLS_ACQ_REL));
         seen = lock)
        pls_wait(&waiter, 1);
}

PLS_IMPL_SLOW_PATH void pls_impl_hemlock_hand_over(pls_hemlock_t *lock, pls_hemlock_node_t *node)
{
    pls_store(&node->grant, lock, PLS_LOOP);
    pls_await_eq(&node->grant, PLS_IMPL_NULL, PLS_LOOP);
}

/** Waits for the lock, in line at @p node. Not recursive. */
PLS_INLINE void pls_hemlock_lock(pls_hemlock_t *lock, pls_hemlock_node_t *node) PLS_IMPL_LOCKS(lock)
{
    pls_impl_debug_lock(lock);
    /* If other locks use the node, it is null already, and their waiters go on waiting. */
    pls_store(&node->grant, PLS_IMPL_NULL, PLS_NONCOMPETING);
    /*
     * Releases the null to the successor, which must not see an earlier grant. Acquires the
     * predecessor's null or, from the CAS in pls_hemlock_unlock(), the last section.
     */
    void *predecessor = pls_exchange(&lock->tail, node, PLS_WEAKENED(PLS_NONLOOP, PLS_ACQ_REL));
    if (PLS_IMPL_UNLIKELY(predecessor != PLS_IMPL_NULL))
        pls_impl_hemlock_wait_behind(lock, PLS_IMPL_CAST(pls_hemlock_node_t *, predecessor));
}

/** Takes the lock if it is free, and returns whether it did. */
PLS_INLINE bool pls_hemlock_trylock(pls_hemlock_t *lock, pls_hemlock_node_t *node)
    PLS_IMPL_TRIES(lock)
{
    pls_impl_debug_try(lock);
    void *nobody = PLS_IMPL_NULL;
    pls_store(&node->grant, PLS_IMPL_NULL, PLS_NONCOMPETING);
    /* Ordered as the exchange in pls_hemlock_lock() is. */
    bool taken = pls_cas(&lock->tail, &nobody, node, PLS_WEAKENED(PLS_NONLOOP, PLS_ACQ_REL));
    return pls_impl_debug_tried(lock, taken);
}

/**
 * Releases the lock, which the calling thread took with @p node. If another thread is in line,
 * waits until that thread has noticed.
 */
PLS_INLINE void pls_hemlock_unlock(pls_hemlock_t *lock, pls_hemlock_node_t *node)
    PLS_IMPL_UNLOCKS(lock)
{
    pls_impl_debug_unlock(lock);
    void *last = node;
    if (PLS_IMPL_UNLIKELY(
            !pls_cas(&lock->tail, &last, PLS_IMPL_NULL, PLS_WEAKENED(PLS_NONLOOP, PLS_RELEASE))))
        pls_impl_hemlock_hand_over(lock, node);
}

#endif
