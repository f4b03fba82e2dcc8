/**
 * @file
 * Test-and-test-and-set lock with exponential backoff (Rudolph and Segall, 1984; Anderson, 1990).
 *
 * A waiter reads the flag, which costs nothing while the line stays in its cache, and sets it only
 * when it looks clear. A release still sends all waiters after the line at once, so each waits
 * four times as long every time that it finds the lock taken. That thins the crowd, and lets the
 * holder take the lock again with the data still in its cache.
 *
 * Use it for short sections where throughput matters more than fairness.
 */
#ifndef PLS_TTAS_H
#define PLS_TTAS_H

#include <plsync/impl/lock.h>

/** A test-and-test-and-set lock. Zero bytes are a free lock. */
typedef struct PLS_IMPL_LOCK_TYPE pls_ttas {
    pls_atomic_u32 held; /**< @private 1 while a thread holds the lock, else 0. */
} pls_ttas_t;

/* clang-format off */
/** A free lock. */
#define PLS_TTAS_INIT {{0}}
/* clang-format on */

/** @cond */
/*
 * In spin hints. Chosen with `plsync-bench --lock ttas --threads 2,8` and `plsync-sim --lock ttas`:
 * a lower limit collapses at 256 cores, and a higher one leaves a free lock idle at 2.
 */
#ifndef PLS_IMPL_TTAS_FIRST_BACKOFF
#define PLS_IMPL_TTAS_FIRST_BACKOFF 8
#endif
#ifndef PLS_IMPL_TTAS_LAST_BACKOFF
#define PLS_IMPL_TTAS_LAST_BACKOFF 2048
#endif
/** @endcond */

/* The word is `vacant` or one more. Only plsync-run needs that to be other than 0. */
PLS_IMPL_SLOW_PATH void pls_impl_ttas_contend(pls_ttas_t *lock, uint32_t vacant)
{
    uint32_t backoff = PLS_IMPL_TTAS_FIRST_BACKOFF;
    pls_waiter_t waiter = pls_waiter_start();
    /* Ended by the store in pls_ttas_unlock(). */
    while (pls_load(&lock->held, PLS_HINT) != vacant ||
           pls_exchange(&lock->held, vacant + 1, PLS_LOOP) != vacant) {
        pls_wait(&waiter, backoff);
        if (backoff < PLS_IMPL_TTAS_LAST_BACKOFF)
            backoff *= 4;
    }
}

/** Waits for the lock. Not recursive. */
PLS_INLINE void pls_ttas_lock(pls_ttas_t *lock) PLS_IMPL_LOCKS(lock)
{
    pls_impl_debug_lock(lock);
    /* No test before the first set: it would fetch a free lock's line twice. */
    if (PLS_IMPL_UNLIKELY(pls_test_and_set(&lock->held, PLS_LOOP)))
        pls_impl_ttas_contend(lock, 0);
}

/** Takes the lock if it is free, and returns whether it did. */
PLS_INLINE bool pls_ttas_trylock(pls_ttas_t *lock) PLS_IMPL_TRIES(lock)
{
    pls_impl_debug_try(lock);
    bool taken = pls_load(&lock->held, PLS_HINT) == 0 && !pls_test_and_set(&lock->held, PLS_LOOP);
    return pls_impl_debug_tried(lock, taken);
}

/** Releases the lock, which the calling thread holds. */
PLS_INLINE void pls_ttas_unlock(pls_ttas_t *lock) PLS_IMPL_UNLOCKS(lock)
{
    pls_impl_debug_unlock(lock);
    pls_store(&lock->held, 0, PLS_LOOP);
}

#endif
