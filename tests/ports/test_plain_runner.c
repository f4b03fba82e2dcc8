/* A target without CMocka is only as well tested as these assertions are strict. */
#include "common/plain_runner.h"

#include <stdlib.h>

/* clang-format off */
#define WRONG_ASSERTIONS(X)                                 \
    X(truth, assert_true(state == NULL))                    \
    X(falsehood, assert_false(state != NULL))               \
    X(null, assert_null(state))                             \
    X(non_null, assert_non_null(*state))                    \
    X(same_pointer, assert_ptr_equal(state, *state))        \
    X(other_pointer, assert_ptr_not_equal(*state, NULL))    \
    X(same_string, assert_string_equal("a", "b"))           \
    X(same_memory, assert_memory_equal("ab", "ac", 2))      \
    X(other_memory, assert_memory_not_equal("ab", "ac", 1)) \
    X(same_number, assert_int_equal(UINT64_C(1) << 32, 0))  \
    X(other_number, assert_int_not_equal(1, 1))             \
    X(below_range, assert_in_range(0, 1, 2))                \
    X(above_range, assert_in_range(3, 1, 2))

#define DEFINE(test, assertion) static void test(void **state) { (void)state; assertion; }
#define ENTRY(test, assertion) {.name = #test, .test_func = test},
/* clang-format on */

WRONG_ASSERTIONS(DEFINE)
DEFINE(skipped, skip())
DEFINE(right, assert_in_range(2, 2, 2))

int main(void)
{
    static const struct CMUnitTest wrong[] = {WRONG_ASSERTIONS(ENTRY)};
    static const struct CMUnitTest fine[] = {ENTRY(skipped, ) ENTRY(right, )};
    size_t count = sizeof wrong / sizeof *wrong;
    bool strict = _cmocka_run_group_tests("meant to fail", wrong, count, NULL, NULL) == (int)count;
    bool fair = _cmocka_run_group_tests("meant to pass", fine, 2, NULL, NULL) == 0;
    return strict && fair ? EXIT_SUCCESS : EXIT_FAILURE;
}
