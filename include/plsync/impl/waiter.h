/*
 * When a waiter spins, yields and sleeps. wait.h says why. It holds no system call, so that
 * plsync-sim can follow the same schedule with calls of its own.
 */
#ifndef PLS_IMPL_WAITER_H
#define PLS_IMPL_WAITER_H

#include <plsync/impl/backend.h>

/** @cond */
enum {
    /*
     * Spin hints before the first yield, the most between two, and those after a yield that let
     * another thread run. Chosen with `plsync-sim --lock all -DPLS_SPIN_ONLY` against the same
     * without the macro, and with `plsync-bench --lock ticket,mcs --threads 2,8`.
     */
    PLS_IMPL_FIRST_SPINS = 192,
    PLS_IMPL_MOST_SPINS = 2048,
    PLS_IMPL_SHARED_CPU_SPINS = 16,
    /* Asking for the priority costs as much as a yield. */
    PLS_IMPL_YIELDS_PER_PRIORITY_CHECK = 6,
    /* About a second: longer than the queue of any lock that should spin. */
    PLS_IMPL_MOST_YIELDS = 32768,
    /* Enough for a holder to get work done between two switches of context. */
    PLS_IMPL_SLEEP_MICROSECONDS = 50
};
/** @endcond */

/** How long one waiting loop has waited. */
typedef struct {
    uint32_t pls_impl_spins_left; /**< @private Spin hints until it next gives way. */
    uint16_t pls_impl_interval;   /**< @private What that count last started from. */
    uint16_t pls_impl_yields;     /**< @private So far, or the most once it sleeps. */
} pls_waiter_t;

PLS_IMPL_ALWAYS_INLINE pls_waiter_t pls_impl_waiter_new(void)
{
    /* At -O0 Clang would turn an initializer into a call to memset(), which needs a C library. */
    pls_waiter_t waiter;
    waiter.pls_impl_spins_left = PLS_IMPL_FIRST_SPINS;
    waiter.pls_impl_interval = PLS_IMPL_FIRST_SPINS;
    waiter.pls_impl_yields = 0;
    return waiter;
}

/* What an iteration with this backoff counts for. */
PLS_IMPL_ALWAYS_INLINE uint32_t pls_impl_waiter_cost(uint32_t spins)
{
    return spins > 0 ? spins : 1;
}

/* Counts a failed iteration, and returns whether the waiter should give way first. */
PLS_IMPL_ALWAYS_INLINE bool pls_impl_waiter_is_due(pls_waiter_t *waiter, uint32_t spins)
{
    if (waiter->pls_impl_spins_left == 0)
        return true;
    uint32_t cost = pls_impl_waiter_cost(spins);
    waiter->pls_impl_spins_left -=
        cost < waiter->pls_impl_spins_left ? cost : waiter->pls_impl_spins_left;
    return false;
}

/* Yields or sleeps. `yield_cpu` returns whether another thread ran. */
PLS_INLINE pls_waiter_t pls_impl_waiter_give_way(pls_waiter_t waiter, bool (*yield_cpu)(void),
                                                 bool (*is_real_time)(void),
                                                 void (*sleep_for)(uint32_t microseconds))
{
    if (waiter.pls_impl_yields < PLS_IMPL_MOST_YIELDS &&
        ++waiter.pls_impl_yields % PLS_IMPL_YIELDS_PER_PRIORITY_CHECK == 0 && is_real_time())
        waiter.pls_impl_yields = PLS_IMPL_MOST_YIELDS;
    if (waiter.pls_impl_yields == PLS_IMPL_MOST_YIELDS) {
        sleep_for(PLS_IMPL_SLEEP_MICROSECONDS);
        return waiter;
    }
    uint32_t interval = 2U * waiter.pls_impl_interval;
    if (yield_cpu() || interval == 0)
        interval = PLS_IMPL_SHARED_CPU_SPINS;
    else if (interval > PLS_IMPL_MOST_SPINS)
        interval = PLS_IMPL_MOST_SPINS;
    waiter.pls_impl_spins_left = interval;
    waiter.pls_impl_interval = PLS_IMPL_CAST(uint16_t, interval);
    return waiter;
}

#endif
