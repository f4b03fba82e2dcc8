/*
 * Waking the sleepers that a condition variable has chosen.
 *
 * One that is woken while its mutex is held may take the holder's CPU, only to find that it must
 * sleep again. So such wakes are postponed until the mutex's next unlock. That unlock may miss the
 * alert, so only a DOZING waiter's wake is postponed: it will soon look for itself.
 *
 * A woken thread may take its waker's CPU too, and so hold up the rest of a broadcast. So the wakes
 * are in a queue, and each thread that is woken with more to go sends some on.
 */
#ifndef PLSYNC_LIB_POSTPONED_H
#define PLSYNC_LIB_POSTPONED_H

#include "parking.h"

/* Has these parkers, a list through `next`, woken now or at their mutex's next unlock. */
void pls_impl_wakes_post(parker_t *sleepers);

/* Sees to it that all wakes that are queued for `mutex` are sent. Does not touch the mutex. */
void pls_impl_wakes_send(const void *mutex);

#endif
