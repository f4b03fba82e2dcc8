/* A lock that is released by a store, and whose sleepers pay for the fence. */
#include "lock_client.h"

#include <plsync/atomic.h>

static atomic_uint held, sleepers;

static void acquire(int me)
{
    (void)me;
    if (!EXCHANGE(&held, 1, ACQUIRE))
        return;
    ADD(&sleepers, 1, RELAXED);
#ifndef NO_HEAVY_FENCE
    pls_impl_model_heavy_fence();
#endif
    while (EXCHANGE(&held, 1, ACQUIRE))
        pls_impl_model_sleep(&held, 1, false);
    ADD(&sleepers, -1U, RELAXED);
}

static void release(int me)
{
    (void)me;
    STORE(&held, 0, RELEASE);
#ifndef NO_LIGHT_FENCE
    atomic_signal_fence(memory_order_seq_cst);
#endif
    if (LOAD(&sleepers, RELAXED))
        pls_impl_model_wake(&held, 1);
}
