/**
 * @file
 * Hemlock: a queue lock with one word per lock and one per thread (Dice and Kogan, 2021).
 *
 * As in CLH, a waiter watches its predecessor's node. But the holder hands over by writing the
 * lock's address there, and waits for the successor to erase it. So the node is free again when
 * the release returns, and one node can serve every lock that a thread holds: each successor looks
 * for the address of its own lock.
 *
 * As in the paper's optimized hand-over, a waiter first announces itself in that node, if the node
 * is free. The holder can then skip the CAS on the lock, which would fail and cost a cache miss.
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
    pls_atomic_ptr grant; /**< @private The lock being handed over, an announcement or null. */
} pls_hemlock_node_t;

/** A Hemlock. Zero bytes are a free lock. */
typedef struct PLS_IMPL_LOCK_TYPE pls_hemlock {
    pls_atomic_ptr tail; /**< @private The last node in line, or null when the lock is free. */
} pls_hemlock_t;

/* clang-format off */
/** A free lock. */
#define PLS_HEMLOCK_INIT {{PLS_IMPL_NULL}}
/* clang-format on */

/* Stands for "a thread waits for this lock". It is only a hint, and may be overwritten. */
PLS_INLINE void *pls_impl_hemlock_announcement(pls_hemlock_t *lock)
{
    return PLS_IMPL_REINTERPRET(char *, lock) + 1;
}

PLS_IMPL_SLOW_PATH void pls_impl_hemlock_wait_behind(pls_hemlock_t *lock,
                                                     pls_hemlock_node_t *predecessor)
{
    void *nothing = PLS_IMPL_NULL;
    pls_cas(&predecessor->grant, &nothing, pls_impl_hemlock_announcement(lock),
            PLS_WEAKENED(PLS_NONLOOP, PLS_RELAXED));
    /* Ended by the store in pls_impl_hemlock_hand_over(), whose wait the receipt then ends. */
    pls_await_eq(&predecessor->grant, lock, PLS_WEAKENED(PLS_NONLOOP, PLS_ACQUIRE));
    pls_store(&predecessor->grant, PLS_IMPL_NULL, PLS_WEAKENED(PLS_NONLOOP, PLS_RELEASE));
}

PLS_IMPL_SLOW_PATH void pls_impl_hemlock_hand_over(pls_hemlock_t *lock, pls_hemlock_node_t *node)
{
    pls_store(&node->grant, lock, PLS_WEAKENED(PLS_NONLOOP, PLS_RELEASE));
    pls_await_ne(&node->grant, lock, PLS_WEAKENED(PLS_NONLOOP, PLS_ACQUIRE));
}

/** Waits for the lock, in line at @p node. Not recursive. */
PLS_INLINE void pls_hemlock_lock(pls_hemlock_t *lock, pls_hemlock_node_t *node) PLS_IMPL_LOCKS(lock)
{
    pls_impl_debug_lock(lock);
    /* If other locks use the node, this wipes at most an announcement. */
    pls_store(&node->grant, PLS_IMPL_NULL, PLS_WEAKENED(PLS_NONLOOP, PLS_RELAXED));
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
    pls_store(&node->grant, PLS_IMPL_NULL, PLS_WEAKENED(PLS_NONLOOP, PLS_RELAXED));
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
    PLS_IMPL_PREFETCH_TO_WRITE(&node->grant);
    if (PLS_IMPL_UNLIKELY(
            pls_load(&node->grant, PLS_HINT) == pls_impl_hemlock_announcement(lock) ||
            !pls_cas(&lock->tail, &last, PLS_IMPL_NULL, PLS_WEAKENED(PLS_NONLOOP, PLS_RELEASE))))
        pls_impl_hemlock_hand_over(lock, node);
}

#endif
