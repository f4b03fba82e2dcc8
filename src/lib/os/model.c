/*
 * The model runtime as an operating system, for plsync-check and plsync-sim.
 *
 * Each thread has a clock of its own, which moves only when one of its sleeps times out. A timed
 * sleep may time out at any point, so every outcome of a race with a deadline is explored.
 */
#include <limits.h>

#include "os.h"

static _Thread_local uint64_t now;

uint64_t pls_impl_os_now(void)
{
    return now;
}

void *pls_impl_os_thread(void)
{
    return &now;
}

uint32_t pls_impl_os_cpu(void)
{
    return 0;
}

bool pls_impl_os_wait(const pls_atomic_u32 *word, uint32_t expected, uint64_t deadline)
{
    if (deadline <= now)
        return false;
    if (!pls_impl_model_sleep(word, expected, deadline != PLS_IMPL_NEVER))
        return true;
    now = deadline;
    return false;
}

void pls_impl_os_wake_one(const pls_atomic_u32 *word)
{
    pls_impl_model_wake(word, 1);
}

void pls_impl_os_wake_all(const pls_atomic_u32 *word)
{
    pls_impl_model_wake(word, INT_MAX);
}

bool pls_impl_os_heavy_fence(void)
{
    pls_impl_model_heavy_fence();
    return true;
}
