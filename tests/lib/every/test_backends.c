/* Code that is compiled apart, on different backends, shares locks. */
#include <string.h>

#include "common/suite.h"
#include "other_backend.h"
#include "other_unit.h"

enum {
    THREADS = 4,
    ROUNDS = 500
};

static void count_on_either_backend(void *counter, unsigned id)
{
    for (int i = 0; i < 500; i++)
        (id == 0 ? count_under_mcs : count_under_mcs_on_c11)(counter);
}

TEST(code_on_different_backends_shares_a_lock)
{
    struct locked_counter counter = {PLS_MCS_INIT, 0};
    run_threads(2, count_on_either_backend, &counter);
    assert_int_equal(counter.count, 1000);
}

struct nest {
    struct every_lock locks;
    pls_clh_member_t members[THREADS];
    unsigned sections;
};

/* One lock of each kind, on nodes full of rubbish. `first` says which one meets the contention. */
static PLS_NO_THREAD_SAFETY_ANALYSIS void lock_every_kind(struct every_lock *locks,
                                                          struct every_node *nodes,
                                                          pls_clh_member_t *member, unsigned first)
{
    memset(nodes, 0xa5, sizeof *nodes);
    for (unsigned kind = first; kind < first + 6; kind++) {
        switch (kind % 6) {
        case 0:
            pls_anderson_lock(&locks->anderson, &nodes->anderson);
            break;
        case 1:
            pls_clh_lock(&locks->clh, member);
            break;
        case 2:
            pls_hemlock_lock(&locks->hemlock, &nodes->hemlock);
            break;
        case 3:
            pls_reciprocating_lock(&locks->reciprocating, &nodes->reciprocating);
            break;
        case 4:
            pls_cna_lock(&locks->cna, &nodes->cna);
            break;
        default:
            pls_spinlock_lock(&locks->spinlock);
        }
    }
}

static unsigned outermost_kind;

static void nest_every_kind(void *context, unsigned id)
{
    struct nest *nest = context;
    for (unsigned round = 0; round < ROUNDS; round++) {
        struct every_node nodes;
        lock_every_kind(&nest->locks, &nodes, &nest->members[id], outermost_kind);
        nest->sections++;
        other_unit_unlock(&nest->locks, &nodes, &nest->members[id]);
    }
}

TEST(locks_taken_in_one_unit_are_released_in_another)
{
    /* Each order has its own locks, or it would look like a deadlock to PLS_DEBUG. */
    static struct nest nests[6];
    for (outermost_kind = 0; outermost_kind < 6; outermost_kind++) {
        struct nest *nest = &nests[outermost_kind];
        pls_anderson_slot_t slots[THREADS];
        pls_anderson_init(&nest->locks.anderson, slots, THREADS);
        run_threads(THREADS, nest_every_kind, nest);
        assert_int_equal(nest->sections, THREADS * ROUNDS);
    }
}

int main(void)
{
    SUITE_ADD(code_on_different_backends_shares_a_lock);
    SUITE_ADD(locks_taken_in_one_unit_are_released_in_another);
    return suite_run("backends");
}
