#include "flag.h"

#include "spin.h"

/* Some thirty times the slowest hand-off between two CPUs of one socket. */
#define POLLING_NANOSECONDS 8000
/* Beyond the scheduler's tick, so that the kernel need not reprogram its timer for the sleep. */
#define FIRST_TIMEOUT UINT64_C(25000000)
#define TIMEOUT_GROWTH_BITS 5
#define MOST_GROWTHS 3

pls_impl_sleep_t pls_impl_sleep_on_flag(const pls_atomic_u32 *word, uint32_t flagged,
                                        uint32_t groups, uint64_t deadline, unsigned *timeouts)
{
    if (!FLAGS_MAY_BE_LOST)
        return pls_impl_os_wait(word, flagged, groups, deadline);
    for (spin_t spin = spin_for(POLLING_NANOSECONDS, deadline); spin_again(&spin);) {
        if (pls_load(word, PLS_HINT) != flagged)
            return PLS_IMPL_NOT_WOKEN;
    }
    uint64_t now = pls_impl_os_now();
    uint64_t until =
        now + (FIRST_TIMEOUT << TIMEOUT_GROWTH_BITS * earlier(*timeouts, MOST_GROWTHS));
    /* A deadline within a second or so does as well, and then a timed wait sleeps only once. */
    if (deadline < until + (FIRST_TIMEOUT << TIMEOUT_GROWTH_BITS))
        return pls_impl_os_wait(word, flagged, groups, deadline);
    pls_impl_sleep_t outcome = pls_impl_os_wait(word, flagged, groups, until);
    if (outcome != PLS_IMPL_TIMED_OUT)
        return outcome;
    ++*timeouts;
    return PLS_IMPL_NOT_WOKEN;
}
