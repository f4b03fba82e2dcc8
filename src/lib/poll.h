/*
 * Polling before a sleep, in the ways that have lately been of use.
 *
 *     for (pls_impl_poll_t poll = pls_impl_poll_start(object, deadline); pls_impl_poll(&poll);)
 *         if (ready())
 *             return pls_impl_poll_won(&poll);
 *     sleep();
 *
 *   stage   lasts                           is quickest if the awaited thread
 *   spin    as long as a yield would        has a CPU, and is nearly done
 *   yield   as long as a sleep and a wake   wants this CPU, or has another and needs longer
 *
 * After a stage has failed on an object, more and more of the next waits skip it. A spin has also
 * failed if other threads had work for the CPU. A busy thread that has nothing to do with the wait
 * keeps the CPU for a whole time slice, so a yield that is slow to return bans yielding for a
 * while. The second stage then spins.
 *
 * A mutex differs in two ways. Other threads would only queue for it too, so they do not count
 * against a spin. And a waiter that yields spares each unlock a wake, even if it loses in the end,
 * so that stage is never skipped: mutex.c decides whether to poll at all.
 */
#ifndef PLSYNC_LIB_POLL_H
#define PLSYNC_LIB_POLL_H

#include "spin.h"

typedef struct {
    pls_atomic_u32 *histories; /* The object's, one for each stage. */
    pls_atomic_u32 *crowd;     /* A count that its waiters may keep of themselves. */
    uint64_t deadline;
    spin_t spin;
    uint64_t latest;   /* When the last yield returned, or 0 if it spins. */
    bool is_for_mutex; /* The caller may set it. */
    uint32_t yields;
    uint32_t stage; /* Stages begun or skipped so far. */
} pls_impl_poll_t;

/* `object` is only a name for what is awaited, and is not touched. */
pls_impl_poll_t pls_impl_poll_start(const void *object, uint64_t deadline);

/* Returns true when it is time to poll again, or false if it is time to sleep. */
bool pls_impl_poll(pls_impl_poll_t *poll);

/* Records that the wait ended while polling. Returns true. */
bool pls_impl_poll_won(const pls_impl_poll_t *poll);

#endif
