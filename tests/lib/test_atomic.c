/* The labeled operations do what atomic.h says. */
#include <plsync/atomic.h>

#include "common/suite.h"

/* `top` is the type's highest bit, which a careless backend would extend or lose. */
#define assert_arithmetic(atomic_type, type, top)                                         \
    do {                                                                                  \
        atomic_type x = PLS_ATOMIC_INIT(top);                                             \
        assert_true(pls_fetch_add(&x, (top) + 5, PLS_COMMUTATIVE) == (top));              \
        assert_true(pls_fetch_sub(&x, 6, PLS_QUANTUM) == 5);                              \
        assert_true(pls_fetch_and(&x, (top) + 6, PLS_SYNC) == (type)-1);                  \
        assert_true(pls_fetch_or(&x, 3, PLS_LOOP) == (top) + 6);                          \
        assert_true(pls_exchange(&x, 0, PLS_NONLOOP) == (top) + 7);                       \
        assert_false(pls_test_and_set(&x, PLS_LOOP));                                     \
        assert_true(pls_test_and_set(&x, PLS_LOOP));                                      \
        type expected = (top) + 1;                                                        \
        assert_false(pls_cas(&x, &expected, 9, PLS_COMPETING));                           \
        assert_true(expected == 1);                                                       \
        assert_true(pls_cas(&x, &expected, top, PLS_WEAKENED(PLS_NONLOOP, PLS_ACQ_REL))); \
        assert_true(pls_load(&x, PLS_HINT) == (top));                                     \
    } while (0)

TEST(operations_on_32_bits_return_the_old_value_and_wrap)
{
    assert_arithmetic(pls_atomic_u32, uint32_t, UINT32_C(1) << 31);
}

TEST(operations_on_64_bits_return_the_old_value_and_wrap)
{
    assert_arithmetic(pls_atomic_u64, uint64_t, UINT64_C(1) << 63);
}

TEST(pointers_go_in_and_come_out_whole)
{
    int first = 1;
    int second = 2;
    pls_atomic_ptr pointer = PLS_ATOMIC_INIT(NULL);
    pls_store(&pointer, &first, PLS_LOOP);
    assert_ptr_equal(pls_exchange(&pointer, &second, PLS_NONSYNC), &first);
    void *expected = NULL;
    assert_false(pls_cas(&pointer, &expected, &first, PLS_SYNC));
    assert_ptr_equal(expected, &second);
    assert_true(pls_cas(&pointer, &expected, &first, PLS_SYNC));
    assert_ptr_equal(pls_await_ne(&pointer, NULL, PLS_LOOP), &first);
}

static int calls;

static pls_atomic_u32 *counted(pls_atomic_u32 *object)
{
    calls++;
    return object;
}

TEST(arguments_are_evaluated_once)
{
    pls_atomic_u32 x = PLS_ATOMIC_INIT(7);
    pls_store(counted(&x), pls_load(counted(&x), PLS_SYNC), PLS_SYNC);
    pls_await_eq(counted(&x), pls_load(counted(&x), PLS_SYNC), PLS_LOOP);
    assert_int_equal(calls, 4);
}

struct conversation {
    pls_atomic_u32 turn;
    int said; /* Plain: ThreadSanitizer checks that the labels order it. */
};

static void take_turns(void *context, unsigned id)
{
    struct conversation *talk = context;
    for (uint32_t turn = id; turn < 200; turn += 2) {
        pls_await_eq(&talk->turn, turn, PLS_LOOP);
        talk->said++;
        pls_store(&talk->turn, turn + 1, PLS_LOOP);
    }
}

static void take_turns_with_fences(void *context, unsigned id)
{
    struct conversation *talk = context;
    for (uint32_t turn = id; turn < 200; turn += 2) {
        pls_await_eq(&talk->turn, turn, PLS_WEAKENED(PLS_LOOP, PLS_RELAXED));
        pls_fence(PLS_LOOP);
        talk->said++;
        pls_fence(PLS_SYNC);
        pls_store(&talk->turn, turn + 1, PLS_WEAKENED(PLS_LOOP, PLS_RELAXED));
    }
}

TEST(await_sees_what_was_written_before_the_store_that_ends_it)
{
    struct conversation talk = {PLS_ATOMIC_INIT(0), 0};
    run_threads(2, take_turns, &talk);
    assert_int_equal(talk.said, 200);
}

TEST(fences_order_relaxed_accesses)
{
    struct conversation talk = {PLS_ATOMIC_INIT(0), 0};
    run_threads(2, take_turns_with_fences, &talk);
    assert_int_equal(talk.said, 200);
}

static void update_both_halves(void *context, unsigned id)
{
    pls_atomic_u64 *total = context;
    for (int i = 0; i < 50000; i++) {
        if (id % 2 == 0) {
            pls_fetch_add(total, UINT32_MAX, PLS_COMMUTATIVE);
            continue;
        }
        uint64_t seen = pls_load(total, PLS_HINT);
        while (!pls_cas(total, &seen, seen + UINT32_MAX, PLS_NONSYNC)) {
        }
    }
}

TEST(concurrent_updates_are_not_lost)
{
    pls_atomic_u64 total = PLS_ATOMIC_INIT(0);
    run_threads(4, update_both_halves, &total);
    assert_true(pls_load(&total, PLS_NONCOMPETING) == UINT64_C(200000) * UINT32_MAX);
}

int main(void)
{
    SUITE_ADD(operations_on_32_bits_return_the_old_value_and_wrap);
    SUITE_ADD(operations_on_64_bits_return_the_old_value_and_wrap);
    SUITE_ADD(pointers_go_in_and_come_out_whole);
    SUITE_ADD(arguments_are_evaluated_once);
    SUITE_ADD(await_sees_what_was_written_before_the_store_that_ends_it);
    SUITE_ADD(fences_order_relaxed_accesses);
    SUITE_ADD(concurrent_updates_are_not_lost);
    return suite_run("atomic");
}
