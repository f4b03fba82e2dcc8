/* The simulator as libplsync's operating system: its clock is the simulated one. */
#include "lib/os/model.h"
#include "simulator/program/marks.h"

uint64_t pls_impl_os_now(void)
{
    return pls_impl_model_mark(SIM_MARK_CLOCK, 0);
}

pls_impl_sleep_t pls_impl_os_wait(const pls_atomic_u32 *word, uint32_t expected, uint32_t groups,
                                  uint64_t deadline)
{
    (void)groups;
    pls_impl_model_mark(SIM_MARK_DEADLINE, deadline);
    unsigned end = pls_impl_model_sleep(word, expected, deadline != PLS_IMPL_NEVER);
    return end == PLS_IMPL_MODEL_WOKEN       ? PLS_IMPL_WOKEN
           : end == PLS_IMPL_MODEL_TIMED_OUT ? PLS_IMPL_TIMED_OUT
                                             : PLS_IMPL_NOT_WOKEN;
}

bool pls_impl_os_has_sleepers(const pls_atomic_u32 *word)
{
    (void)word;
    return true;
}
