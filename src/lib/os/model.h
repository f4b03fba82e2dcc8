/* What the operating systems of plsync-check and plsync-sim share. Neither has groups or
 * priorities. */
#ifndef PLSYNC_OS_MODEL_H
#define PLSYNC_OS_MODEL_H

#include <limits.h>

#include <plsync/impl/thread.h>

#include "pi_futex.h"

void *pls_impl_os_thread(void)
{
    static _Thread_local char identity;
    return &identity;
}

uint32_t pls_impl_os_process(void)
{
    return 1;
}

uint64_t pls_impl_thread_serial(void)
{
    return 0;
}

bool pls_impl_thread_has_serial(uint64_t serial)
{
    return serial == 0;
}

/* The rwlock's table is all that is mapped, and racing threads may as well get the same one. */
void *pls_impl_os_map(size_t size)
{
    static PLS_CACHE_ALIGNED char memory[32768];
    return size <= sizeof memory ? memory : NULL;
}

bool pls_impl_os_wake_one(const pls_atomic_u32 *word, uint32_t group)
{
    (void)group;
    return pls_impl_model_wake(word, 1) != 0;
}

void pls_impl_os_wake_all(const pls_atomic_u32 *word, uint32_t group)
{
    (void)group;
    pls_impl_model_wake(word, INT_MAX);
}

/* Threads' data lie far enough apart for these bits to differ. */
static uint32_t thread_id(void)
{
    return ((uint32_t)((uintptr_t)pls_impl_os_thread() >> 8) | 1) & ~PI_WAITERS;
}

static pls_impl_sleep_t kernel_lock(pls_atomic_u32 *word, uint64_t deadline)
{
    uint32_t seen = 0;
    for (;;) {
        uint32_t flagged = (seen == 0 ? thread_id() : seen) | PI_WAITERS;
        if (seen != flagged &&
            !pls_cas(word, &seen, flagged, PLS_WEAKENED(PLS_NONLOOP, PLS_ACQUIRE)))
            continue;
        if (seen == 0)
            return PLS_IMPL_WOKEN;
        if (pls_impl_os_wait(word, flagged, PLS_IMPL_EVERYONE, deadline) == PLS_IMPL_TIMED_OUT)
            return PLS_IMPL_TIMED_OUT;
        seen = 0;
    }
}

static void kernel_unlock(pls_atomic_u32 *word)
{
    pls_store(word, 0, PLS_WEAKENED(PLS_NONLOOP, PLS_RELEASE));
    pls_impl_os_wake_all(word, PLS_IMPL_EVERYONE);
}

#endif
