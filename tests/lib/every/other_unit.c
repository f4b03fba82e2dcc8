#ifndef PLS_BACKEND_C11
#define PLS_BACKEND_C11
#endif
#include "other_unit.h"

PLS_NO_THREAD_SAFETY_ANALYSIS void
other_unit_unlock(struct every_lock *locks, struct every_node *nodes, pls_clh_member_t *member)
{
    pls_anderson_unlock(&locks->anderson, &nodes->anderson);
    pls_clh_unlock(&locks->clh, member);
    pls_hemlock_unlock(&locks->hemlock, &nodes->hemlock);
    pls_reciprocating_unlock(&locks->reciprocating, &nodes->reciprocating);
    pls_cna_unlock(&locks->cna, &nodes->cna);
    pls_spinlock_unlock(&locks->spinlock);
}
