/* Sizes and initializers. */
#include <plsync/plsync.h>

#include "common/suite.h"
#include "other_unit.h"

TEST(locks_are_as_small_as_promised)
{
    assert_true(sizeof(pls_tas_t) <= 4);
    assert_true(sizeof(pls_ttas_t) <= 4);
    assert_true(sizeof(pls_ticket_t) <= 8);
    assert_true(sizeof(pls_seqlock_t) <= 8);
    assert_true(sizeof(pls_mcs_t) == sizeof(void *));
}

#define assert_zero_bytes(type, initializer)                \
    do {                                                    \
        static const type object = initializer;             \
        static const char zeros[sizeof object];             \
        assert_memory_equal(&object, zeros, sizeof object); \
    } while (0)

TEST(initializers_are_zero_bytes)
{
    assert_zero_bytes(pls_tas_t, PLS_TAS_INIT);
    assert_zero_bytes(pls_ttas_t, PLS_TTAS_INIT);
    assert_zero_bytes(pls_ticket_t, PLS_TICKET_INIT);
    assert_zero_bytes(pls_mcs_t, PLS_MCS_INIT);
    assert_zero_bytes(pls_seqlock_t, PLS_SEQLOCK_INIT);
}

TEST(locks_and_nodes_are_as_small_as_promised)
{
    assert_true(sizeof(pls_spinlock_t) == sizeof(void *));
    assert_true(sizeof(pls_hemlock_t) == sizeof(void *));
    assert_true(sizeof(pls_hemlock_node_t) == sizeof(void *));
    assert_true(sizeof(pls_reciprocating_t) == sizeof(void *));
    assert_true(sizeof(pls_cna_t) == sizeof(void *));
    assert_true(sizeof(pls_anderson_slot_t) == PLS_CACHE_LINE_SIZE);
}

TEST(queue_locks_initializers_are_zero_bytes)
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

int main(void)
{
    SUITE_ADD(locks_are_as_small_as_promised);
    SUITE_ADD(initializers_are_zero_bytes);
    SUITE_ADD(locks_and_nodes_are_as_small_as_promised);
    SUITE_ADD(queue_locks_initializers_are_zero_bytes);
    return suite_run("layout");
}
