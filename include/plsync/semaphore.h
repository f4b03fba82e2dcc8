/**
 * @file
 * Counting semaphore whose waiters sleep. Needs `libplsync`.
 *
 * One word holds the count, and a flag that waiters may be asleep. A post that finds the flag wakes
 * one waiter. It is one atomic operation, after which it does not touch the semaphore: the thread
 * that it lets through may free it at once.
 *
 * **It is not fair.** A thread that arrives as a unit is posted may take it ahead of a sleeper.
 *
 * **Limits.** It cannot be shared between processes. On Linux, pls_semaphore_post() may be called
 * from a signal handler.
 */
#ifndef PLS_SEMAPHORE_H
#define PLS_SEMAPHORE_H

#include <plsync/atomic.h>
#include <plsync/deadline.h>
#include <plsync/impl/einval.h>
#include <plsync/impl/tsan.h>

/** The highest count. */
#define PLS_SEMAPHORE_MAX 0x7fffffffU

/** A semaphore. Zero bytes are one with a count of 0. It needs no destroy. */
typedef struct {
    pls_atomic_u32 state;    /**< @private The count, and `PLS_IMPL_SEMAPHORE_AWAITED`. */
    pls_atomic_u32 sleepers; /**< @private Waiters that may be asleep. Only waiters use it. */
} pls_semaphore_t;

/* clang-format off */
/** A semaphore with @p count units, at most ::PLS_SEMAPHORE_MAX. */
#define PLS_SEMAPHORE_INIT(count) {{count}, {0}}
/* clang-format on */

/** @cond */
#define PLS_IMPL_SEMAPHORE_AWAITED (PLS_SEMAPHORE_MAX + 1)

PLS_IMPL_API bool pls_impl_semaphore_await(pls_semaphore_t *semaphore, uint64_t deadline);
/* Does not touch the semaphore, which may be gone. */
PLS_IMPL_API void pls_impl_semaphore_wake(const pls_semaphore_t *semaphore);
/** @endcond */

/** Sets the count. Returns 0, or `EINVAL` if @p count is above ::PLS_SEMAPHORE_MAX. */
PLS_INLINE int pls_semaphore_init(pls_semaphore_t *semaphore, unsigned count)
{
    if (count > PLS_SEMAPHORE_MAX)
        return PLS_IMPL_EINVAL;
    pls_store(&semaphore->state, count, PLS_NONCOMPETING);
    pls_store(&semaphore->sleepers, 0, PLS_NONCOMPETING);
    return 0;
}

/** Takes a unit if there is one, and returns whether it did. */
PLS_INLINE bool pls_semaphore_trywait(pls_semaphore_t *semaphore)
{
    uint32_t state = pls_load(&semaphore->state, PLS_HINT);
    while ((state & PLS_SEMAPHORE_MAX) != 0) {
        /* Acquires what came before the posts. */
        if (PLS_IMPL_LIKELY(pls_cas(&semaphore->state, &state, state - 1,
                                    PLS_WEAKENED(PLS_NONLOOP, PLS_ACQUIRE))))
            return true;
    }
    return false;
}

/** Waits for a unit and takes it, or returns false once @p deadline has passed. */
PLS_INLINE bool pls_semaphore_wait_until(pls_semaphore_t *semaphore, pls_deadline_t deadline)
{
    if (PLS_IMPL_LIKELY(pls_semaphore_trywait(semaphore)))
        return true;
    pls_impl_tsan_before_unordered(semaphore);
    bool taken = pls_impl_semaphore_await(semaphore, deadline.pls_impl_nanoseconds);
    pls_impl_tsan_after_unordered(semaphore);
    if (taken)
        pls_impl_tsan_acquire(semaphore);
    return taken;
}

/** Waits for a unit and takes it. A signal does not end the wait. */
PLS_INLINE void pls_semaphore_wait(pls_semaphore_t *semaphore)
{
    pls_semaphore_wait_until(semaphore, pls_deadline_never());
}

/** Adds a unit and returns true, or returns false if the count is ::PLS_SEMAPHORE_MAX already. */
PLS_INLINE bool pls_semaphore_post(pls_semaphore_t *semaphore)
{
    pls_impl_tsan_release(semaphore);
    uint32_t state = pls_load(&semaphore->state, PLS_HINT);
    do {
        if (PLS_IMPL_UNLIKELY((state & PLS_SEMAPHORE_MAX) == PLS_SEMAPHORE_MAX))
            return false;
    } while (
        !pls_cas(&semaphore->state, &state, state + 1, PLS_WEAKENED(PLS_NONLOOP, PLS_RELEASE)));
    if (PLS_IMPL_UNLIKELY((state & PLS_IMPL_SEMAPHORE_AWAITED) != 0))
        pls_impl_semaphore_wake(semaphore);
    return true;
}

#endif
