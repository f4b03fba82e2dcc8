/**
 * @file
 * Anderson's array lock: a ticket lock whose waiters each watch their own slot (Anderson, 1990).
 *
 * An arrival draws a number, which picks a slot in a ring. A release writes to the next slot only,
 * so it disturbs one waiter however many wait.
 *
 * The paper's slots hold a flag, and exclusion fails if more threads arrive than there are slots.
 * These hold the number being served. So they need no reset, and surplus waiters share a slot,
 * which costs only cache misses.
 *
 * Use it for a few hot, fair locks that can spare a cache line per CPU.
 */
#ifndef PLS_ANDERSON_H
#define PLS_ANDERSON_H

#include <plsync/impl/einval.h>
#include <plsync/impl/lock.h>

/** A place to wait, one cache line long. */
typedef struct {
    pls_atomic_u32 serving; /**< @private The last number that was served at this slot. */
    char padding[PLS_CACHE_LINE_SIZE - sizeof(pls_atomic_u32)]; /**< @private */
} pls_anderson_slot_t;

/** Carries a thread's place from locking to unlocking. It needs no set-up. */
typedef struct {
    pls_anderson_slot_t *next_slot; /**< @private Where the successor waits. */
    uint32_t next_ticket;           /**< @private The successor's number. */
} pls_anderson_node_t;

/** An array lock. Set it up with pls_anderson_init(). It needs no destroy. */
typedef struct PLS_IMPL_LOCK_TYPE pls_anderson {
    pls_atomic_u32 next;       /**< @private The number that the next arrival draws. It wraps. */
    uint32_t mask;             /**< @private One less than the ring's length, a power of two. */
    pls_anderson_slot_t *ring; /**< @private The ring. */
} pls_anderson_t;

/**
 * Sets up a free lock on @p count slots at @p ring, which must last as long as it does. It uses the
 * largest power of two of them. Any number of threads may take the lock.
 *
 * Returns 0, or `EINVAL` if @p ring is null or @p count is 0.
 */
PLS_INLINE int pls_anderson_init(pls_anderson_t *lock, pls_anderson_slot_t *ring, unsigned count)
{
    if (ring == PLS_IMPL_NULL || count == 0)
        return PLS_IMPL_EINVAL;
    /* Only with a power of two do the slots stay in order when the numbers wrap. */
    uint32_t length = 1;
    while (length <= count / 2)
        length *= 2;
    for (uint32_t i = 0; i < length; i++)
        pls_store(&ring[i].serving, 0, PLS_NONCOMPETING);
    pls_store(&lock->next, 0, PLS_NONCOMPETING);
    lock->mask = length - 1;
    lock->ring = ring;
    pls_impl_debug_init(lock);
    return 0;
}

PLS_INLINE pls_anderson_slot_t *pls_impl_anderson_slot(const pls_anderson_t *lock, uint32_t ticket)
{
    return &lock->ring[ticket & lock->mask];
}

PLS_INLINE void pls_impl_anderson_enter(const pls_anderson_t *lock, pls_anderson_node_t *node,
                                        uint32_t ticket)
{
    /* Found now, while the draw has the lock's line in this cache. */
    const pls_anderson_slot_t *slot = pls_impl_anderson_slot(lock, ticket);
    node->next_slot = pls_impl_anderson_slot(lock, ticket + 1);
    node->next_ticket = ticket + 1;
    /*
     * Ended by the store in pls_anderson_unlock(). They are not PL3's loop accesses, since a slot's
     * stores on two turns of the ring compete: only the first one itself leads to the second.
     */
    pls_await_eq(&slot->serving, ticket, PLS_WEAKENED(PLS_NONLOOP, PLS_ACQUIRE));
}

/** Waits for the lock, and notes the place in @p node. Not recursive. */
PLS_INLINE void pls_anderson_lock(pls_anderson_t *lock, pls_anderson_node_t *node)
    PLS_IMPL_LOCKS(lock)
{
    pls_impl_debug_lock(lock);
    /* The draw only picks a place in line; the slots order the sections. */
    pls_impl_anderson_enter(lock, node, pls_fetch_add(&lock->next, 1, PLS_NONORDERING));
}

/** Takes the lock if it is free, and returns whether it did. */
PLS_INLINE bool pls_anderson_trylock(pls_anderson_t *lock, pls_anderson_node_t *node)
    PLS_IMPL_TRIES(lock)
{
    pls_impl_debug_try(lock);
    /* Draw a number only if it is being served. */
    uint32_t ticket = pls_load(&lock->next, PLS_HINT);
    bool drawn = pls_load(&pls_impl_anderson_slot(lock, ticket)->serving, PLS_HINT) == ticket &&
                 pls_cas(&lock->next, &ticket, ticket + 1, PLS_NONORDERING);
    /* This waits only if `next` went all the way round between the load and the CAS. */
    if (drawn)
        pls_impl_anderson_enter(lock, node, ticket);
    return pls_impl_debug_tried(lock, drawn);
}

/** Releases the lock, which the calling thread took with @p node. */
PLS_INLINE void pls_anderson_unlock(pls_anderson_t *lock, pls_anderson_node_t *node)
    PLS_IMPL_UNLOCKS(lock)
{
    pls_impl_debug_unlock(lock);
    pls_store(&node->next_slot->serving, node->next_ticket, PLS_WEAKENED(PLS_NONLOOP, PLS_RELEASE));
}

#endif
