/*
 * The slow paths of semaphore.h.
 *
 * While any waiter sleeps, either the state is AWAITED, so that the next post wakes one, or a
 * thread that was counted in `sleepers` is awake and has yet to sleep again or call pass_on().
 */
#include <plsync/semaphore.h>

#include "os/os.h"
#include "spin.h"

void pls_impl_semaphore_wake(const pls_semaphore_t *semaphore)
{
    pls_impl_os_wake_one(&semaphore->state);
}

/* Returns false if there are units to take instead. */
static bool mark_awaited(pls_semaphore_t *semaphore)
{
    uint32_t state = 0;
    return pls_cas(&semaphore->state, &state, PLS_IMPL_SEMAPHORE_AWAITED,
                   PLS_WEAKENED(PLS_NONLOOP, PLS_RELAXED)) ||
           state == PLS_IMPL_SEMAPHORE_AWAITED;
}

/* Posts that came after the one that took the mark away have woken nobody. */
static void pass_on(pls_semaphore_t *semaphore)
{
    if (!mark_awaited(semaphore))
        pls_impl_semaphore_wake(semaphore);
}

static bool sleep_for_unit(pls_semaphore_t *semaphore, uint64_t deadline)
{
    /* A waiter that leaves below either counts this one, or is seen to have lost the mark. */
    pls_fetch_add(&semaphore->sleepers, 1, PLS_WEAKENED(PLS_NONLOOP, PLS_ACQUIRE));
    bool taken = false;
    for (bool in_time = true; in_time && !taken;) {
        if (mark_awaited(semaphore))
            in_time = pls_impl_os_wait(&semaphore->state, PLS_IMPL_SEMAPHORE_AWAITED, deadline);
        taken = pls_semaphore_trywait(semaphore);
    }
    if (pls_fetch_sub(&semaphore->sleepers, 1, PLS_WEAKENED(PLS_NONLOOP, PLS_RELEASE)) > 1)
        pass_on(semaphore);
    return taken;
}

bool pls_impl_semaphore_await(pls_semaphore_t *semaphore, uint64_t deadline)
{
    pls_impl_spin_t spin = pls_impl_spin_start(semaphore, deadline);
    while (pls_impl_spin(&spin, 1)) {
        if (pls_semaphore_trywait(semaphore))
            return pls_impl_spin_won(&spin);
    }
    return sleep_for_unit(semaphore, deadline);
}
