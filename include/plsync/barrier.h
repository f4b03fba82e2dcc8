/**
 * @file
 * Barrier whose waiters sleep. Needs `libplsync`.
 *
 * It is the sense-reversing barrier of sense_barrier.h with the sense widened from a bit to a
 * count. Each arrival draws a ticket, and the one that fills a round releases all of the round's
 * tickets at once. Nothing is reset, so no round can be mistaken for the next, even if more threads
 * use the barrier than a round has.
 *
 * A waiter spins, which is quickest if the others have CPUs; then yields, which is quickest if they
 * share its CPU; then sleeps. It leaves out whichever step has lately been a waste.
 *
 * **Limits.** It cannot be shared between processes. After `fork()`, the child must set it up again
 * if other threads were using it.
 */
#ifndef PLS_BARRIER_H
#define PLS_BARRIER_H

#include <plsync/atomic.h>
#include <plsync/impl/einval.h>
#include <plsync/impl/library.h>
#include <plsync/impl/tsan.h>

/** The most threads that a round can have. */
#define PLS_BARRIER_MAX 0x1000000U

/** A barrier. Its counts wrap. */
typedef struct {
    pls_atomic_u32 released; /**< @private Tickets in the rounds that are complete. */
    pls_atomic_u32 arrived;  /**< @private Tickets drawn. */
    pls_atomic_u32 left;     /**< @private Waits that will not touch the barrier again. */
    pls_atomic_u32 sleepers; /**< @private Threads that may be asleep on `released`. */
    uint32_t threads;        /**< @private Threads in a round. */
} pls_barrier_t;

/** @cond */
PLS_IMPL_API bool pls_impl_barrier_pass(pls_barrier_t *barrier);
/** @endcond */

/**
 * Sets up a barrier for rounds of @p threads threads. Returns 0, or `EINVAL` if @p threads is 0 or
 * above ::PLS_BARRIER_MAX.
 */
PLS_INLINE int pls_barrier_init(pls_barrier_t *barrier, unsigned threads)
{
    if (threads == 0 || threads > PLS_BARRIER_MAX)
        return PLS_IMPL_EINVAL;
    pls_store(&barrier->released, 0, PLS_NONCOMPETING);
    pls_store(&barrier->arrived, 0, PLS_NONCOMPETING);
    pls_store(&barrier->left, 0, PLS_NONCOMPETING);
    pls_store(&barrier->sleepers, 0, PLS_NONCOMPETING);
    barrier->threads = threads;
    return 0;
}

/**
 * Waits until a round's worth of threads have called it. Returns true in exactly one of them. What
 * each did before its call happens before what any does after it.
 */
PLS_INLINE bool pls_barrier_wait(pls_barrier_t *barrier)
{
    pls_impl_tsan_release(barrier);
    pls_impl_tsan_before_unordered(barrier);
    bool chosen = pls_impl_barrier_pass(barrier);
    pls_impl_tsan_after_unordered(barrier);
    pls_impl_tsan_acquire(barrier);
    /* Ends the wait in pls_barrier_destroy(). */
    pls_fetch_add(&barrier->left, 1, PLS_WEAKENED(PLS_NONLOOP, PLS_RELEASE));
    return chosen;
}

/**
 * Waits until the threads of the last round are out of pls_barrier_wait(). The barrier can then be
 * freed or set up again. Any thread may call it as soon as its own last wait has returned; no
 * thread may be waiting for a round that is not complete.
 */
PLS_INLINE void pls_barrier_destroy(pls_barrier_t *barrier)
{
    uint32_t arrived = pls_load(&barrier->arrived, PLS_NONCOMPETING);
    pls_await_eq(&barrier->left, arrived, PLS_WEAKENED(PLS_NONLOOP, PLS_ACQUIRE));
}

#endif
