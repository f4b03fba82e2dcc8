/* What the catalog's suites cannot see of the scalable locks: set-up, capacity, nodes, nesting. */
#include <errno.h>
#include <string.h>

#include "common/suite.h"
#include "other_unit.h"
#include "promises.h"

enum {
    THREADS = 4,
    ROUNDS = 500
};

TEST(locks_and_nodes_are_as_small_as_promised)
{
    assert_true(sizeof(pls_spinlock_t) == sizeof(void *));
    assert_true(sizeof(pls_hemlock_t) == sizeof(void *));
    assert_true(sizeof(pls_hemlock_node_t) == sizeof(void *));
    assert_true(sizeof(pls_reciprocating_t) == sizeof(void *));
    assert_true(sizeof(pls_cna_t) == sizeof(void *));
    assert_true(sizeof(pls_anderson_slot_t) == PLS_CACHE_LINE_SIZE);
}

TEST(initializers_are_zero_bytes)
{
    static const struct every_lock locks = {
        .clh = PLS_CLH_INIT,
        .hemlock = PLS_HEMLOCK_INIT,
        .reciprocating = PLS_RECIPROCATING_INIT,
        .cna = PLS_CNA_INIT,
        .spinlock = PLS_SPINLOCK_INIT,
    };
    static const pls_clh_member_t member = PLS_CLH_MEMBER_INIT;
    static const char zeros[sizeof locks + sizeof member];
    assert_memory_equal(&locks, zeros, sizeof locks);
    assert_memory_equal(&member, zeros, sizeof member);
}

TEST(anderson_refuses_to_have_no_slots)
{
    pls_anderson_t lock;
    pls_anderson_slot_t slot;
    assert_int_equal(pls_anderson_init(&lock, &slot, 0), EINVAL);
    assert_int_equal(pls_anderson_init(&lock, NULL, 1), EINVAL);
}

TEST(anderson_excludes_with_fewer_slots_than_threads)
{
    for (unsigned count = 1; count <= 3; count++) {
        struct subject subject = subject_create(catalog_find("anderson"), 6);
        pls_anderson_t *lock = subject.object;
        pls_anderson_slot_t *slots = lock->ring;
        memset(slots, 0xa5, 4 * sizeof *slots);
        assert_int_equal(pls_anderson_init(lock, slots, count), 0);
        assert_true(lock_excludes(&subject, count == 2));
        assert_int_equal(pls_load(&slots[count].serving, PLS_NONCOMPETING), 0xa5a5a5a5);
        subject_destroy(&subject);
    }
}

TEST(anderson_excludes_as_its_numbers_wrap)
{
    const uint32_t start = UINT32_MAX - 1;
    for (int trying = 0; trying < 2; trying++) {
        struct subject subject = subject_create(catalog_find("anderson"), THREADS);
        pls_anderson_t *lock = subject.object;
        pls_store(&lock->next, start, PLS_NONCOMPETING);
        for (uint32_t served = start - lock->mask; served != start + 1; served++)
            pls_store(&lock->ring[served & lock->mask].serving, served, PLS_NONCOMPETING);
        assert_true(lock_excludes(&subject, trying));
        assert_true(pls_load(&lock->next, PLS_NONCOMPETING) < start);
        subject_destroy(&subject);
    }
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

struct chain {
    pls_hemlock_t locks[THREADS];
    unsigned sections[THREADS];
};

/* Hand over hand, each thread from its own lock on, so that several wait on one node at once. */
static PLS_NO_THREAD_SAFETY_ANALYSIS void walk_chain(void *context, unsigned id)
{
    struct chain *chain = context;
    pls_hemlock_node_t node;
    for (unsigned round = 0; round < ROUNDS; round++) {
        pls_hemlock_lock(&chain->locks[id], &node);
        for (unsigned i = id; i < THREADS; i++) {
            if (i + 1 < THREADS)
                pls_hemlock_lock(&chain->locks[i + 1], &node);
            chain->sections[i]++;
            pls_hemlock_unlock(&chain->locks[i], &node);
        }
    }
}

TEST(one_hemlock_node_serves_many_locks)
{
    static struct chain chain;
    run_threads(THREADS, walk_chain, &chain);
    for (unsigned i = 0; i < THREADS; i++)
        assert_int_equal(chain.sections[i], (i + 1) * ROUNDS);
}

int main(void)
{
    SUITE_ADD(locks_and_nodes_are_as_small_as_promised);
    SUITE_ADD(initializers_are_zero_bytes);
    SUITE_ADD(anderson_refuses_to_have_no_slots);
    SUITE_ADD(anderson_excludes_with_fewer_slots_than_threads);
    SUITE_ADD(anderson_excludes_as_its_numbers_wrap);
    SUITE_ADD(locks_taken_in_one_unit_are_released_in_another);
    SUITE_ADD(one_hemlock_node_serves_many_locks);
    return suite_run("family locks");
}
