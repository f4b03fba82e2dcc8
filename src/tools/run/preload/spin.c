/*
 * Spin locks. Four bytes leave no room for a mark, so a private one is a TTAS lock whose two values
 * are far from those of glibc's.
 */
#include "run/interpose/next.h"

#include <errno.h>
#include <plsync/ttas.h>

#define VACANT 0x706c7300U

static pls_ttas_t *own(pthread_spinlock_t *lock)
{
    return (pls_ttas_t *)lock;
}

static bool is_own(pthread_spinlock_t *lock)
{
    return pls_load(&own(lock)->held, PLS_HINT) - VACANT <= 1;
}

static bool take(pthread_spinlock_t *lock)
{
    return pls_exchange(&own(lock)->held, VACANT + 1, PLS_LOOP) == VACANT;
}

int hook_spin_init(pthread_spinlock_t *lock, int sharing, caller_t caller)
{
    (void)caller;
    if (sharing != PTHREAD_PROCESS_PRIVATE)
        return NEXT(spin_init)(lock, sharing);
    pls_store(&own(lock)->held, VACANT, PLS_NONCOMPETING);
    return 0;
}

int hook_spin_destroy(pthread_spinlock_t *lock)
{
    return NEXT(spin_destroy)(lock);
}

int hook_spin_lock(pthread_spinlock_t *lock, caller_t caller)
{
    (void)caller;
    if (!is_own(lock))
        return NEXT(spin_lock)(lock);
    if (!take(lock))
        pls_impl_ttas_contend(own(lock), VACANT);
    return 0;
}

int hook_spin_trylock(pthread_spinlock_t *lock, caller_t caller)
{
    (void)caller;
    if (!is_own(lock))
        return NEXT(spin_trylock)(lock);
    return take(lock) ? 0 : EBUSY;
}

int hook_spin_unlock(pthread_spinlock_t *lock, caller_t caller)
{
    (void)caller;
    if (!is_own(lock))
        return NEXT(spin_unlock)(lock);
    pls_store(&own(lock)->held, VACANT, PLS_LOOP);
    return 0;
}
