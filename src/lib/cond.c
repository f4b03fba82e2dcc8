/*
 * The condition variable's queue.
 *
 * Whoever takes a parker out of the queue decides how its wait ends: a signaler, or the waiter
 * itself on a timeout. The condition variable is touched only for a parker that is still in the
 * queue, and so not yet signaled. That is what lets it be freed right after a broadcast.
 *
 * A waiter goes from LISTENING through DOZING to ASLEEP, unless a signal stops it on the way.
 */
#include <plsync/cond.h>

#include "os/os.h"
#include "postponed.h"
#include "spin.h"
#include "timing.h"

/* Pairs with pls_impl_cond_notify(), whose caller may free `cond` if it loads this 0. */
static void note_if_empty(bucket_t *bucket, pls_cond_t *cond)
{
    if (pls_impl_queue_first(bucket, cond) == NULL)
        pls_store(&cond->awaited, 0, PLS_WEAKENED(PLS_SYNC, PLS_RELEASE));
}

bool pls_impl_cond_join(pls_cond_t *cond, pls_mutex_t *mutex, parker_t *self)
{
    self->mutex = mutex;
    self->is_chosen = false;
    bucket_t *bucket = pls_impl_bucket_lock(cond);
    bool is_first = pls_impl_queue_join(bucket, self, cond);
    if (is_first)
        pls_store(&cond->awaited, 1, PLS_NONORDERING);
    /* Only the waiter that is next for a signal spins. */
    pls_store(&self->state, is_first ? PARKER_LISTENING : PARKER_DOZING, PLS_NONCOMPETING);
    pls_impl_bucket_unlock(bucket);
    return is_first;
}

/* Pairs with the store of SIGNALED or RELAYING, after which no other thread uses the parker. */
static uint32_t own_state(const parker_t *self)
{
    return pls_load(&self->state, PLS_WEAKENED(PLS_SYNC, PLS_ACQUIRE));
}

/* Moves on from `state`, and returns the state that it found. */
static uint32_t sink(parker_t *self, uint32_t state, uint32_t deeper)
{
    pls_cas(&self->state, &state, deeper, PLS_WEAKENED(PLS_SYNC, PLS_ACQUIRE));
    return state;
}

static bool listen_for_signal(const pls_cond_t *cond, parker_t *self, uint64_t deadline)
{
    pls_impl_spin_t spin = pls_impl_spin_start(cond, deadline);
    while (pls_impl_spin(&spin, 1))
        if (own_state(self) == PARKER_SIGNALED)
            return pls_impl_spin_won(&spin);
    return sink(self, PARKER_LISTENING, PARKER_DOZING) == PARKER_SIGNALED;
}

/* `state` is the one that the parker is expected to be in. Returns false if `until` comes first. */
static bool sleep_for_signal(const parker_t *self, uint32_t state, uint64_t until)
{
    while (state != PARKER_SIGNALED && state != PARKER_RELAYING) {
        if (!pls_impl_os_wait(&self->state, state, until))
            return false;
        state = own_state(self);
    }
    if (state == PARKER_RELAYING)
        pls_impl_wakes_send(self->mutex);
    return true;
}

/* Returns false if a signaler has chosen the parker first. */
static bool withdraw(pls_cond_t *cond, parker_t *self)
{
    bucket_t *bucket = pls_impl_bucket_lock(cond);
    bool queued = !self->is_chosen;
    if (queued) {
        pls_impl_queue_leave(bucket, self);
        note_if_empty(bucket, cond);
    }
    pls_impl_bucket_unlock(bucket);
    return queued;
}

bool pls_impl_cond_sleep(pls_cond_t *cond, parker_t *self, bool is_first, pls_deadline_t deadline)
{
    uint64_t until = deadline.pls_impl_nanoseconds;
    if ((is_first && listen_for_signal(cond, self, until)) ||
        sleep_for_signal(self, PARKER_DOZING, earlier(until, pls_impl_os_now() + RECHECK)))
        return true;

    uint32_t state = sink(self, PARKER_DOZING, PARKER_ASLEEP);
    if (state == PARKER_DOZING) {
        state = PARKER_ASLEEP;
        if (sleep_for_signal(self, state, until))
            return true;
        if (withdraw(cond, self))
            return false;
    } else if (state == PARKER_POSTPONED) {
        pls_impl_wakes_send(self->mutex);
    }
    /* A signal is on its way and will write to the parker, so it has to be waited for. */
    return sleep_for_signal(self, state, PLS_IMPL_NEVER);
}

void pls_impl_cond_wake(pls_cond_t *cond, bool all)
{
    bucket_t *bucket = pls_impl_bucket_lock(cond);
    parker_t *first = pls_impl_queue_take(bucket, cond, all);
    for (parker_t *parker = first; parker != NULL; parker = parker->next)
        parker->is_chosen = true;
    note_if_empty(bucket, cond);
    pls_impl_bucket_unlock(bucket);
    if (first == NULL)
        return;

    parker_t *rest = first->next;
    uint32_t listening = PARKER_LISTENING;
    if (!pls_cas(&first->state, &listening, PARKER_SIGNALED, PLS_WEAKENED(PLS_SYNC, PLS_RELEASE)))
        pls_impl_wakes_post(first);
    else if (rest != NULL)
        pls_impl_wakes_post(rest);
}
