/* The simulator as libplsync's operating system: its clock is the simulated one. */
#include <limits.h>

#include "lib/os/os.h"
#include "simulator/program/marks.h"

uint64_t pls_impl_os_now(void)
{
    return pls_impl_model_mark(SIM_MARK_CLOCK, 0);
}

bool pls_impl_os_wait(const pls_atomic_u32 *word, uint32_t expected, uint64_t deadline)
{
    pls_impl_model_mark(SIM_MARK_DEADLINE, deadline);
    return !pls_impl_model_sleep(word, expected, deadline != PLS_IMPL_NEVER);
}

void pls_impl_os_wake_all(const pls_atomic_u32 *word)
{
    pls_impl_model_wake(word, UINT_MAX);
}

void pls_impl_os_wake_one(const pls_atomic_u32 *word)
{
    pls_impl_model_wake(word, 1);
}

void *pls_impl_os_thread(void)
{
    static _Thread_local char identity;
    return &identity;
}

uint32_t pls_impl_os_cpu(void)
{
    return 1 + (uint32_t)pls_impl_model_mark(SIM_MARK_CORE, 0);
}

bool pls_impl_os_heavy_fence(void)
{
    pls_impl_model_heavy_fence();
    return true;
}
