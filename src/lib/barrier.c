/*
 * The waiting and waking of barrier.h.
 *
 *   an arrival whose ticket       does
 *   fills a round                 adds the round to `released`; wakes all if there are `sleepers`
 *   is not yet `released`         polls; then counts itself in `sleepers`, and sleeps
 */
#include <plsync/barrier.h>

#include "poll.h"

static bool covers(uint32_t released, uint32_t ticket)
{
    return ticket - released > UINT32_MAX / 2;
}

static bool is_released(const pls_barrier_t *barrier, uint32_t ticket)
{
    /* Acquires everyone's work from release_round(). */
    return covers(pls_load(&barrier->released, PLS_WEAKENED(PLS_NONLOOP, PLS_ACQUIRE)), ticket);
}

static bool poll_until_released(const pls_barrier_t *barrier, uint32_t ticket)
{
    pls_impl_poll_t poll = pls_impl_poll_start(barrier, PLS_IMPL_NEVER);
    while (pls_impl_poll(&poll)) {
        if (is_released(barrier, ticket))
            return pls_impl_poll_won(&poll);
    }
    return is_released(barrier, ticket);
}

static void sleep_until_released(pls_barrier_t *barrier, uint32_t ticket)
{
    /* release_round() writes and reads these two words in the other order: one sees the other. */
    pls_fetch_add(&barrier->sleepers, 1, PLS_NONLOOP);
    for (;;) {
        uint32_t released = pls_load(&barrier->released, PLS_NONLOOP);
        if (covers(released, ticket))
            break;
        pls_impl_os_wait(&barrier->released, released, PLS_IMPL_EVERYONE, PLS_IMPL_NEVER);
    }
    pls_fetch_sub(&barrier->sleepers, 1, PLS_WEAKENED(PLS_NONLOOP, PLS_RELAXED));
}

static void release_round(pls_barrier_t *barrier)
{
    pls_fetch_add(&barrier->released, barrier->threads, PLS_NONLOOP);
    if (pls_load(&barrier->sleepers, PLS_NONLOOP) != 0)
        pls_impl_os_wake_all(&barrier->released, PLS_IMPL_EVERYONE);
}

bool pls_impl_barrier_pass(pls_barrier_t *barrier)
{
    /* Rounds start at this ticket, and every `threads` after it. It is not past the one drawn. */
    uint32_t start = pls_load(&barrier->released, PLS_WEAKENED(PLS_NONLOOP, PLS_RELAXED));
    /* Releases this thread's work to the round's last arrival, which acquires everyone's. */
    uint32_t ticket = pls_fetch_add(&barrier->arrived, 1, PLS_WEAKENED(PLS_NONLOOP, PLS_ACQ_REL));
    if ((ticket + 1 - start) % barrier->threads == 0) {
        release_round(barrier);
        return true;
    }
    if (!poll_until_released(barrier, ticket))
        sleep_until_released(barrier, ticket);
    return false;
}
