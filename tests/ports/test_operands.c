/*
 * Operands that break inline assembly whose constraints are wrong. The probes cannot show these,
 * because there every operand arrives in a register of its own.
 */
#define PLS_SPIN_ONLY
#include <string.h>

#include <plsync/atomic.h>
#include <plsync/seqlock.h>

#include "common/suite.h"

/* The compiler cannot know what these hold, but knows when two operands are the same. */
static volatile uint64_t hidden_five = 5, hidden_wide = 0x1234567880000001;

#define CHECK_ONE_VARIABLE_AS_TWO_OPERANDS(type, word)                  \
    do {                                                                \
        word five = (word)hidden_five, expected = five;                 \
        type object = PLS_ATOMIC_INIT(five);                            \
        assert_true(pls_cas(&object, &expected, expected, PLS_SYNC));   \
        assert_int_equal(pls_fetch_add(&object, five, PLS_SYNC), 5);    \
        assert_false(pls_cas(&object, &expected, expected, PLS_SYNC));  \
        assert_int_equal(expected, 10);                                 \
        assert_int_equal(pls_exchange(&object, five, PLS_SYNC), 10);    \
        five = pls_fetch_sub(&object, five, PLS_SYNC);                  \
        assert_int_equal(pls_fetch_or(&object, five, PLS_SYNC), 0);     \
        assert_int_equal(pls_fetch_and(&object, five, PLS_SYNC), five); \
        assert_int_equal(pls_load(&object, PLS_HINT), 5);               \
    } while (0)

TEST(one_variable_can_be_two_operands)
{
    CHECK_ONE_VARIABLE_AS_TWO_OPERANDS(pls_atomic_u32, uint32_t);
    CHECK_ONE_VARIABLE_AS_TWO_OPERANDS(pls_atomic_u64, uint64_t);
}

TEST(an_object_can_hold_its_own_address)
{
    pls_atomic_ptr object = PLS_ATOMIC_INIT(NULL);
    void *expected = &object;
    assert_null(pls_exchange(&object, &object, PLS_SYNC));
    assert_true(pls_cas(&object, &expected, &object, PLS_SYNC));
    pls_store(&object, &object, PLS_SYNC);
    assert_ptr_equal(pls_load(&object, PLS_SYNC), &object);
}

TEST(cas_compares_exactly_32_bits)
{
    pls_atomic_u32 object = PLS_ATOMIC_INIT(0x80000001);
    uint32_t expected = (uint32_t)hidden_wide;
    assert_true(pls_cas(&object, &expected, 0xffffffff, PLS_SYNC));
    expected = 0xffffffff;
    assert_true(pls_cas(&object, &expected, (uint32_t)hidden_wide, PLS_SYNC));
    expected = 1;
    assert_false(pls_cas(&object, &expected, 0, PLS_SYNC));
    assert_true(pls_cas(&object, &expected, 0x80000000, PLS_SYNC));
    uint64_t widened = pls_load(&object, PLS_LOOP);
    assert_int_equal(widened, UINT64_C(0x80000000));
}

#define CHECK_CONSTANT(type, word, constant)                                    \
    do {                                                                        \
        type object = PLS_ATOMIC_INIT(7);                                       \
        word expected = constant;                                               \
        pls_store(&object, constant, PLS_LOOP);                                 \
        assert_true(pls_cas(&object, &expected, constant, PLS_LOOP));           \
        assert_int_equal(pls_fetch_and(&object, constant, PLS_LOOP), constant); \
        assert_int_equal(pls_fetch_sub(&object, constant, PLS_LOOP), constant); \
        assert_int_equal(pls_fetch_add(&object, constant, PLS_LOOP), 0);        \
        assert_int_equal(pls_exchange(&object, constant, PLS_LOOP), constant);  \
    } while (0)

TEST(constants_can_be_operands)
{
    CHECK_CONSTANT(pls_atomic_u32, uint32_t, 0);
    CHECK_CONSTANT(pls_atomic_u32, uint32_t, 0x80000000);
    CHECK_CONSTANT(pls_atomic_u64, uint64_t, 0);
    CHECK_CONSTANT(pls_atomic_u64, uint64_t, 0x80000000);
    CHECK_CONSTANT(pls_atomic_u64, uint64_t, 0xffffffff00000001);
}

TEST(a_comparison_survives_an_operation)
{
    pls_atomic_u64 object = PLS_ATOMIC_INIT(0);
    uint64_t rounds = hidden_five, expected = 0, failures = 0;
    for (uint64_t round = 0; round < rounds; round++) {
        bool early = round < 2;
        failures += !pls_cas(&object, &expected, round + 1, PLS_NONORDERING);
        pls_fetch_add(&object, early ? 0 : 1, PLS_NONORDERING);
        expected = pls_load(&object, PLS_LOOP) + (early ? 0 : 1);
    }
    assert_int_equal(failures, 2);
    assert_int_equal(pls_load(&object, PLS_HINT), 6);
}

TEST(relaxed_accesses_see_plain_stores_of_another_type)
{
    pls_atomic_ptr pointer = PLS_ATOMIC_INIT(&pointer);
    assert_ptr_equal(pls_load(&pointer, PLS_HINT), &pointer);
    double shared = (double)hidden_five, copy = 0;
    pls_seqlock_copy_out(&copy, &shared, sizeof shared);
    copy += 1;
    pls_seqlock_copy_in(&shared, &copy, sizeof shared);
    assert_int_equal((int)shared, 6);
}

#define CHECK_FORGOTTEN(plain, operation)             \
    do {                                              \
        *(plain) = 1;                                 \
        operation;                                    \
        assert_false(__builtin_constant_p(*(plain))); \
    } while (0)

TEST(ordered_operations_hold_the_compiler_back)
{
    /* A compiler knows what its own atomics let it keep. */
    if (strcmp(PLS_BACKEND_NAME, "c11") == 0)
        skip();
    float variable, *volatile escaped = &variable, *plain = escaped;
    pls_atomic_u32 object = PLS_ATOMIC_INIT(0);
    uint32_t expected = 0;
    CHECK_FORGOTTEN(plain, pls_load(&object, PLS_LOOP));
    CHECK_FORGOTTEN(plain, pls_load(&object, PLS_SYNC));
    CHECK_FORGOTTEN(plain, pls_store(&object, 0, PLS_LOOP));
    CHECK_FORGOTTEN(plain, pls_store(&object, 0, PLS_SYNC));
    CHECK_FORGOTTEN(plain, pls_exchange(&object, 0, PLS_LOOP));
    CHECK_FORGOTTEN(plain, pls_fetch_add(&object, 0, PLS_LOOP));
    CHECK_FORGOTTEN(plain, pls_cas(&object, &expected, 0, PLS_LOOP));
    CHECK_FORGOTTEN(plain, pls_fence(PLS_LOOP));
}

struct relay {
    pls_atomic_u32 narrow;
    pls_atomic_u64 wide;
    unsigned message;
};

static const uint64_t high_half_only = UINT64_C(1) << 32;

static void pass_message(void *context, unsigned id)
{
    struct relay *relay = context;
    if (id == 0) {
        relay->message = 1;
        pls_store(&relay->narrow, 0x80000000, PLS_LOOP);
        pls_await_ne(&relay->wide, 0, PLS_LOOP);
        relay->message += 100;
    } else {
        pls_await_eq(&relay->narrow, 0x80000000, PLS_LOOP);
        sleep_microseconds(1000);
        relay->message += 10;
        pls_store(&relay->wide, high_half_only, PLS_LOOP);
    }
}

TEST(waiting_without_the_system_ends_and_rereads_memory)
{
    struct relay relay = {.message = 0};
    run_threads(2, pass_message, &relay);
    assert_int_equal(relay.message, 111);
}

int main(void)
{
    SUITE_ADD(one_variable_can_be_two_operands);
    SUITE_ADD(an_object_can_hold_its_own_address);
    SUITE_ADD(cas_compares_exactly_32_bits);
    SUITE_ADD(constants_can_be_operands);
    SUITE_ADD(a_comparison_survives_an_operation);
    SUITE_ADD(relaxed_accesses_see_plain_stores_of_another_type);
    SUITE_ADD(ordered_operations_hold_the_compiler_back);
    SUITE_ADD(waiting_without_the_system_ends_and_rereads_memory);
    return suite_run("operands, " PLS_BACKEND_NAME);
}
