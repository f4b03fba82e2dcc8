/* The three-state mutex of Drepper's "Futexes Are Tricky". */
#include "lock_client.h"

#include <plsync/atomic.h>

enum {
    FREE,
    HELD,
    CONTENDED
};

#ifndef AFTER_SLEEP
#define AFTER_SLEEP CONTENDED
#endif

static atomic_uint state;

static void acquire(int me)
{
    (void)me;
    unsigned seen = FREE;
    if (atomic_compare_exchange_strong_explicit(&state, &seen, HELD, ACQUIRE, RELAXED))
        return;
    for (unsigned mark = CONTENDED; EXCHANGE(&state, mark, ACQUIRE) != FREE; mark = AFTER_SLEEP) {
        pls_impl_model_sleep(&state, CONTENDED, false);
#ifdef TRUSTS_WAKE_UP
        STORE(&state, CONTENDED, RELAXED);
        return;
#endif
    }
}

static void release(int me)
{
    (void)me;
    if (EXCHANGE(&state, FREE, RELEASE) == CONTENDED)
        pls_impl_model_wake(&state, 1);
}
