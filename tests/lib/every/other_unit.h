/* Unlocks that are compiled in another translation unit, with another backend. */
#ifndef TESTS_LIB_OTHER_UNIT_H
#define TESTS_LIB_OTHER_UNIT_H

#include <plsync/anderson.h>
#include <plsync/clh.h>
#include <plsync/cna.h>
#include <plsync/hemlock.h>
#include <plsync/reciprocating.h>
#include <plsync/spinlock.h>

struct every_lock {
    pls_anderson_t anderson;
    pls_clh_t clh;
    pls_hemlock_t hemlock;
    pls_reciprocating_t reciprocating;
    pls_cna_t cna;
    pls_spinlock_t spinlock;
};

struct every_node {
    pls_anderson_node_t anderson;
    pls_hemlock_node_t hemlock;
    pls_reciprocating_node_t reciprocating;
    pls_cna_node_t cna;
};

/* Releases every lock, in the order in which they are declared. */
void other_unit_unlock(struct every_lock *locks, struct every_node *nodes,
                       pls_clh_member_t *member);

#endif
