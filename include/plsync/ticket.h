/**
 * @file
 * Ticket lock: threads enter in the order in which they arrived (Mellor-Crummey and Scott, 1991).
 *
 * An arrival draws a number and waits until it is served. It knows how many are ahead of it, and
 * backs off in proportion. Still, all waiters read one word, so a release can cost a cache miss
 * per waiter; mcs.h avoids that.
 *
 * Use it for short sections that must be fair, with no more threads than CPUs.
 */
#ifndef PLS_TICKET_H
#define PLS_TICKET_H

#include <plsync/impl/lock.h>

/** A ticket lock. Zero bytes are a free lock. Both numbers wrap, and are equal when it is free. */
typedef struct PLS_IMPL_LOCK_TYPE pls_ticket {
    pls_atomic_u32 next;    /**< @private The number that the next arrival draws. */
    pls_atomic_u32 serving; /**< @private The holder's number. Only the holder writes it. */
} pls_ticket_t;

/* clang-format off */
/** A free lock. */
#define PLS_TICKET_INIT {{0}, {0}}
/* clang-format on */

/** @cond */
/*
 * Spin hints per waiter ahead: a little under one hand-off, since a waiter that oversleeps stalls
 * the line. Chosen with `plsync-bench --lock ticket --threads 2,8` and `plsync-sim --lock ticket`.
 */
#ifndef PLS_IMPL_TICKET_BACKOFF
#define PLS_IMPL_TICKET_BACKOFF 8
#endif
/** @endcond */

PLS_IMPL_SLOW_PATH void pls_impl_ticket_await_turn(pls_ticket_t *lock, uint32_t ticket)
{
    pls_waiter_t waiter = pls_waiter_start();
    for (;;) {
        /* Ended by the store in pls_ticket_unlock(). */
        uint32_t ahead = ticket - pls_load(&lock->serving, PLS_LOOP);
        if (ahead == 0)
            return;
        /* The holder may leave at any moment, so only the waiters ahead count. */
        pls_wait(&waiter, 1 + (ahead - 1) * PLS_IMPL_TICKET_BACKOFF);
    }
}

PLS_INLINE void pls_impl_ticket_enter(pls_ticket_t *lock, uint32_t ticket)
{
    if (PLS_IMPL_UNLIKELY(pls_load(&lock->serving, PLS_LOOP) != ticket))
        pls_impl_ticket_await_turn(lock, ticket);
}

/** Waits for the lock. Not recursive. */
PLS_INLINE void pls_ticket_lock(pls_ticket_t *lock) PLS_IMPL_LOCKS(lock)
{
    pls_impl_debug_lock(lock);
    /* The draw only picks a place in line; `serving` orders the sections. */
    pls_impl_ticket_enter(lock, pls_fetch_add(&lock->next, 1, PLS_NONORDERING));
}

/** Takes the lock if it is free, and returns whether it did. */
PLS_INLINE bool pls_ticket_trylock(pls_ticket_t *lock) PLS_IMPL_TRIES(lock)
{
    pls_impl_debug_try(lock);
    /* Draw a number only if it is the one being served. */
    uint32_t ticket = pls_load(&lock->serving, PLS_HINT);
    bool drawn = pls_cas(&lock->next, &ticket, ticket + 1, PLS_NONORDERING);
    /* This waits only if `next` went all the way round between the load and the CAS. */
    if (drawn)
        pls_impl_ticket_enter(lock, ticket);
    return pls_impl_debug_tried(lock, drawn);
}

/** Releases the lock, which the calling thread holds. */
PLS_INLINE void pls_ticket_unlock(pls_ticket_t *lock) PLS_IMPL_UNLOCKS(lock)
{
    pls_impl_debug_unlock(lock);
    PLS_IMPL_PREFETCH_TO_WRITE(&lock->serving);
    uint32_t successor = pls_load(&lock->serving, PLS_NONCOMPETING) + 1;
    /* With one writer a store will do. An atomic update is faster only if just one thread waits. */
    if (PLS_IMPL_LIKELY(pls_load(&lock->next, PLS_HINT) != successor + 1))
        pls_store(&lock->serving, successor, PLS_LOOP);
    else
        pls_fetch_add(&lock->serving, 1, PLS_WEAKENED(PLS_NONLOOP, PLS_RELEASE));
}

#endif
