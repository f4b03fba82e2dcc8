/*
 * The slow paths of once.h. A function worth calling only once is not worth spinning for.
 *
 *   state     a caller                        the end of the function
 *   NEW       runs it: RUNNING
 *   RUNNING   sleeps: AWAITED                 DONE, or NEW if it throws
 *   AWAITED   sleeps                          the same, and wakes all
 *   DONE      returns
 */
#include <plsync/once.h>

#include "os/os.h"

bool pls_impl_once_begin(pls_once_t *once)
{
    for (;;) {
        uint32_t state = PLS_IMPL_ONCE_NEW;
        if (pls_cas(&once->state, &state, PLS_IMPL_ONCE_RUNNING,
                    PLS_WEAKENED(PLS_NONLOOP, PLS_ACQUIRE)))
            return true;
        if (state == PLS_IMPL_ONCE_DONE)
            return false;
        if (state == PLS_IMPL_ONCE_AWAITED || pls_cas(&once->state, &state, PLS_IMPL_ONCE_AWAITED,
                                                      PLS_WEAKENED(PLS_NONLOOP, PLS_RELAXED)))
            pls_impl_os_wait(&once->state, PLS_IMPL_ONCE_AWAITED, PLS_IMPL_EVERYONE,
                             PLS_IMPL_NEVER);
    }
}

void pls_impl_once_wake(const pls_once_t *once)
{
    pls_impl_os_wake_all(&once->state, PLS_IMPL_EVERYONE);
}
