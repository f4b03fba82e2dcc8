/*
 * The slow paths of semaphore.h.
 *
 *   state             a wait                              a post
 *   0                 polls; sets AWAITED, and sleeps     adds a unit
 *   units             takes one                           adds a unit
 *   AWAITED, 0        polls, and sleeps                   adds a unit, and wakes one
 *   AWAITED, units    takes one                           adds a unit, and wakes one
 *
 * Each post wakes its own sleeper, so none depends on another's getting a CPU. The last of the
 * `sleepers` to leave clears AWAITED.
 */
#include <plsync/semaphore.h>

#include "poll.h"

#define AWAITED PLS_IMPL_SEMAPHORE_AWAITED

void pls_impl_semaphore_wake(const pls_semaphore_t *semaphore)
{
    pls_impl_os_wake_one(&semaphore->state, PLS_IMPL_EVERYONE);
}

static void stop_sleeping(pls_semaphore_t *semaphore)
{
    if (pls_fetch_sub(&semaphore->sleepers, 1, PLS_WEAKENED(PLS_NONLOOP, PLS_RELAXED)) > 1)
        return;
    /* A sleeper that has come meanwhile counted itself before it set the flag that this clears. */
    pls_fetch_and(&semaphore->state, ~AWAITED, PLS_WEAKENED(PLS_NONLOOP, PLS_ACQUIRE));
    if (pls_load(&semaphore->sleepers, PLS_WEAKENED(PLS_NONLOOP, PLS_RELAXED)) != 0)
        pls_impl_os_wake_all(&semaphore->state, PLS_IMPL_EVERYONE);
}

bool pls_impl_semaphore_await(pls_semaphore_t *semaphore, uint64_t deadline)
{
    for (pls_impl_poll_t poll = pls_impl_poll_start(semaphore, deadline); pls_impl_poll(&poll);) {
        if (pls_semaphore_trywait(semaphore))
            return pls_impl_poll_won(&poll);
    }
    pls_fetch_add(&semaphore->sleepers, 1, PLS_WEAKENED(PLS_NONLOOP, PLS_RELAXED));
    bool taken = false;
    for (bool in_time = true; in_time && !taken; taken = pls_semaphore_trywait(semaphore)) {
        uint32_t state =
            pls_fetch_or(&semaphore->state, AWAITED, PLS_WEAKENED(PLS_NONLOOP, PLS_RELEASE));
        if ((state & PLS_SEMAPHORE_MAX) == 0)
            in_time = pls_impl_os_wait(&semaphore->state, AWAITED, PLS_IMPL_EVERYONE, deadline) !=
                      PLS_IMPL_TIMED_OUT;
    }
    stop_sleeping(semaphore);
    return taken;
}
