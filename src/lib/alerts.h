/*
 * Alerts: how an unlock learns that it has more to do than store. A mutex's alert is up exactly
 * when its first waiter is WAITING or STARVING, or wakes have been postponed until its unlock.
 *
 * An unlocker frees the mutex and then loads the alert. Another thread raises the alert and then
 * loads the mutex. With no fence between the unlocker's two steps, each may miss the other's store.
 * So whoever relies on a new alert sleeps with a timeout, and looks again.
 */
#ifndef PLSYNC_LIB_ALERTS_H
#define PLSYNC_LIB_ALERTS_H

#include <plsync/mutex.h>

#include "parking.h"

/* A bucket's mutexes are spread over 32 alerts, so that few unlocks pay for another's waiters. */
static inline uint32_t alert_of(const void *mutex)
{
    return UINT32_C(1) << (pls_impl_hash(mutex) >> 19) % 32;
}

/* The name of the queue of postponed wakes, in the mutex's bucket. No object starts there. */
static inline const void *postponed_for(const void *mutex)
{
    return (const void *)((uintptr_t)mutex + 2);
}

/* For the first in a mutex's queue, under the bucket's lock. */
static inline bool needs_unlocker(const parker_t *first)
{
    uint32_t state = pls_load(&first->state, PLS_IMPL_MUTEX_NOTICE);
    return state == PARKER_WAITING || state == PARKER_STARVING;
}

/* Makes the alerts of the bucket, which is locked and is that of `mutex`, agree with its queues. */
void pls_impl_alerts_update(const bucket_t *bucket, const void *mutex);

/*
 * Gives the store of an unlocker that has just missed a new alert time to arrive. It is no
 * guarantee: it only keeps the timeout from being needed in practice.
 */
void pls_impl_alerts_settle(void);

#endif
