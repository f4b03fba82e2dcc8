/**
 * @file
 * Calls a function once, however many threads ask. Needs `libplsync`.
 *
 * The first thread to ask runs the function, and any that come meanwhile sleep. From then on,
 * asking costs one load.
 *
 * **Limits.** The function must not ask for the same ::pls_once_t, which `PLS_DEBUG` reports, nor
 * leave by `longjmp()`. If it throws or its thread is cancelled, the next thread to ask runs it
 * again, provided that the call was compiled as C++ or with `-fexceptions`. A child that is forked
 * while another thread runs the function would wait for ever.
 */
#ifndef PLS_ONCE_H
#define PLS_ONCE_H

#include <plsync/atomic.h>
#include <plsync/impl/debug.h>
#include <plsync/impl/library.h>
#include <plsync/impl/tsan.h>

/** Whether a function has been called. Zero bytes say that it has not. */
typedef struct {
    pls_atomic_u32 state; /**< @private One of the `PLS_IMPL_ONCE_` states. */
} pls_once_t;

/* clang-format off */
/** Not yet called. */
#define PLS_ONCE_INIT {{0}}
/* clang-format on */

/** @cond */
#define PLS_IMPL_ONCE_NEW 0U
#define PLS_IMPL_ONCE_RUNNING 1U
#define PLS_IMPL_ONCE_AWAITED 2U /* Running, and other threads may be asleep. */
#define PLS_IMPL_ONCE_DONE 3U

/* Returns true if the caller is to run the function, or false once another thread has. */
PLS_IMPL_API bool pls_impl_once_begin(pls_once_t *once);
/* Does not touch `once`, which may be gone. */
PLS_IMPL_API void pls_impl_once_wake(const pls_once_t *once);

struct pls_impl_once_turn {
    pls_once_t *once;
    bool runs;
    uint32_t outcome;
};

PLS_INLINE void pls_impl_once_end(const struct pls_impl_once_turn *turn)
{
    pls_impl_debug_publish(turn->once);
    /* Releases the function's work to the loads in pls_once() and pls_impl_once_begin(). */
    if (turn->runs && pls_exchange(&turn->once->state, turn->outcome,
                                   PLS_WEAKENED(PLS_NONLOOP, PLS_RELEASE)) == PLS_IMPL_ONCE_AWAITED)
        pls_impl_once_wake(turn->once);
}

/* Inline, or at -O0 it would be emitted, and need the library, in every file that includes this. */
PLS_INLINE void pls_impl_once_run(pls_once_t *once, void (*function)(void *), void *argument)
{
    pls_impl_debug_lock(once);
#ifdef __GNUC__
    __attribute__((__cleanup__(pls_impl_once_end)))
#endif
    struct pls_impl_once_turn turn = {once, pls_impl_once_begin(once), PLS_IMPL_ONCE_NEW};
    pls_impl_tsan_acquire(once);
    if (turn.runs)
        function(argument);
    turn.outcome = PLS_IMPL_ONCE_DONE;
#ifndef __GNUC__
    pls_impl_once_end(&turn);
#endif
}
/** @endcond */

/**
 * Calls `function(argument)` unless a call with @p once already has. Either way, the function has
 * finished when this returns, and the caller sees all that it did.
 */
PLS_INLINE void pls_once(pls_once_t *once, void (*function)(void *), void *argument)
{
    uint32_t state = pls_load(&once->state, PLS_WEAKENED(PLS_NONLOOP, PLS_ACQUIRE));
    if (PLS_IMPL_UNLIKELY(state != PLS_IMPL_ONCE_DONE))
        pls_impl_once_run(once, function, argument);
}

#endif
