/**
 * @file
 * Waiting: spin, and yield now and then. Every header-only primitive waits this way.
 *
 * Spinning is fastest while the awaited thread is running. If it has lost its CPU, spinning only
 * keeps it off, so a waiter soon yields. If another thread then runs, the CPU is shared, and the
 * waiter yields often. If not, it spins twice as long before it tries again, so that its turn
 * seldom comes while it is in the kernel.
 *
 * Nothing wakes a sleeping waiter. In a FIFO lock its turn would wait for the timer, everyone
 * behind would wait long enough to sleep too, and that convoy would never clear. So a waiter
 * sleeps only where yielding cannot help: if it is a real-time thread, whose yield never lets a
 * normal holder run, or else after about a second.
 *
 * Defining `PLS_SPIN_ONLY` leaves the operating system out, for kernels, firmware and threads
 * that each own a CPU.
 *
 * A loop of your own looks like this:
 * @code
 * pls_waiter_t waiter = pls_waiter_start();
 * while (pls_test_and_set(&flag, PLS_LOOP))
 *     pls_wait(&waiter, 1);
 * @endcode
 * An iteration that ends in pls_wait() must leave shared memory as it found it; `plsync-check`
 * relies on that to skip it.
 */
#ifndef PLS_WAIT_H
#define PLS_WAIT_H

#include <plsync/impl/backend.h>
#include <plsync/impl/waiter.h>

/** @cond */
#if defined(PLS_SPIN_ONLY) || defined(PLS_IMPL_WAIT)
#define PLS_IMPL_NEVER_GIVE_WAY 1
#elif defined(_WIN32)
#include <plsync/impl/give_way_windows.h>
#else
#include <plsync/impl/give_way_posix.h>
#endif
/** @endcond */

/** Tells the processor that this thread is spinning, and takes a few dozen cycles to do so. */
PLS_IMPL_ALWAYS_INLINE void pls_spin_hint(void)
{
    PLS_IMPL_SPIN_HINT();
}

/** Starts a waiting loop. Call it just before the loop's first iteration. */
PLS_IMPL_ALWAYS_INLINE pls_waiter_t pls_waiter_start(void)
{
#ifdef PLS_IMPL_WAIT_START
    PLS_IMPL_WAIT_START();
#endif
    return pls_impl_waiter_new();
}

#ifndef PLS_IMPL_NEVER_GIVE_WAY
PLS_IMPL_SLOW_PATH pls_waiter_t pls_impl_give_way(pls_waiter_t waiter)
{
    return pls_impl_waiter_give_way(waiter, pls_impl_yield_finds_other, pls_impl_is_real_time,
                                    pls_impl_sleep);
}
#endif

/**
 * Ends a failed iteration of a waiting loop: backs off for @p spins spin hints or, now and then,
 * lets other threads run instead. Leaves `errno` alone, and is no cancellation point.
 */
PLS_IMPL_ALWAYS_INLINE void pls_wait(pls_waiter_t *waiter, uint32_t spins)
{
    (void)waiter;
#ifdef PLS_IMPL_WAIT
    PLS_IMPL_WAIT(spins);
#else
#ifndef PLS_IMPL_NEVER_GIVE_WAY
    if (PLS_IMPL_UNLIKELY(pls_impl_waiter_is_due(waiter, spins))) {
        *waiter = pls_impl_give_way(*waiter);
        return;
    }
#endif
    for (; spins > 0; spins--)
        pls_spin_hint();
#endif
}

/** @cond */
/* pls_wait() for a loop that can end only when the word at `address` is no longer `seen`. */
#if defined(PLS_SPIN_ONLY) && defined(PLS_IMPL_WATCH)
#define PLS_IMPL_WAIT_FOR_CHANGE(waiter, address, seen) \
    ((void)(waiter), PLS_IMPL_WATCH(address, seen))
#else
#define PLS_IMPL_WAIT_FOR_CHANGE(waiter, address, seen) pls_wait(waiter, 1)
#endif
/** @endcond */

#endif
