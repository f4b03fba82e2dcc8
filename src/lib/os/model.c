/*
 * The model runtime as an operating system, for plsync-check.
 *
 * Each thread has a clock of its own, which moves only when one of its sleeps times out. A timed
 * sleep may time out at any point, so every outcome of a race with a deadline is explored.
 */
#include "model.h"

static _Thread_local uint64_t now;

uint64_t pls_impl_os_now(void)
{
    return now;
}

pls_impl_sleep_t pls_impl_os_wait(const pls_atomic_u32 *word, uint32_t expected, uint32_t groups,
                                  uint64_t deadline)
{
    (void)groups;
    if (deadline <= now)
        return PLS_IMPL_TIMED_OUT;
    switch (pls_impl_model_sleep(word, expected, deadline != PLS_IMPL_NEVER)) {
    case PLS_IMPL_MODEL_WOKEN:
        return PLS_IMPL_WOKEN;
    case PLS_IMPL_MODEL_TIMED_OUT:
        now = deadline;
        return PLS_IMPL_TIMED_OUT;
    default:
        return PLS_IMPL_NOT_WOKEN;
    }
}

/* With -D PLS_IMPL_MODEL_NO_SLEEPERS, as if each sleeper were still on its way into the kernel. */
bool pls_impl_os_has_sleepers(const pls_atomic_u32 *word)
{
    (void)word;
#ifdef PLS_IMPL_MODEL_NO_SLEEPERS
    return false;
#else
    return true;
#endif
}
