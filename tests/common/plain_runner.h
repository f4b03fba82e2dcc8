/*
 * The CMocka names that the suites use, for targets that have no CMocka. As there, a failed
 * assertion ends its test, and the next test runs.
 */
#ifndef TESTS_SUPPORT_PLAIN_RUNNER_H
#define TESTS_SUPPORT_PLAIN_RUNNER_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

struct CMUnitTest {
    const char *name;
    void (*test_func)(void **state);
    void *initial_state;
};

/* Returns how many tests failed. No suite has a set-up or a tear-down. */
int _cmocka_run_group_tests(const char *group, const struct CMUnitTest *tests, size_t count,
                            void *set_up, void *tear_down);

_Noreturn void plain_skip(void);
_Noreturn void plain_fail(const char *file, int line, const char *format, ...)
    __attribute__((format(__printf__, 3, 4)));
void plain_check_range(const char *file, int line, const char *text, uintmax_t value,
                       uintmax_t least, uintmax_t most);
void plain_check_equal(const char *file, int line, const char *text, uintmax_t value,
                       uintmax_t other, bool equal);

#define skip() plain_skip()
#define fail_msg(...) plain_fail(__FILE__, __LINE__, __VA_ARGS__)
#define fail() fail_msg("failed")
#define print_message(...) printf(__VA_ARGS__)
#define print_error(...) fprintf(stderr, __VA_ARGS__)

#define assert_true(condition) ((condition) ? (void)0 : fail_msg("%s is false", #condition))
#define assert_false(condition) ((condition) ? fail_msg("%s is true", #condition) : (void)0)
#define assert_null(pointer) assert_true((pointer) == NULL)
#define assert_non_null(pointer) assert_true((pointer) != NULL)
#define assert_ptr_equal(a, b) assert_true((uintptr_t)(a) == (uintptr_t)(b))
#define assert_ptr_not_equal(a, b) assert_true((uintptr_t)(a) != (uintptr_t)(b))
#define assert_string_equal(a, b) assert_true(strcmp(a, b) == 0)
#define assert_memory_equal(a, b, size) assert_true(memcmp(a, b, size) == 0)
#define assert_memory_not_equal(a, b, size) assert_true(memcmp(a, b, size) != 0)

#define assert_int_equal(a, b) \
    plain_check_equal(__FILE__, __LINE__, #a, (uintmax_t)(a), (uintmax_t)(b), true)
#define assert_int_not_equal(a, b) \
    plain_check_equal(__FILE__, __LINE__, #a, (uintmax_t)(a), (uintmax_t)(b), false)
#define assert_in_range(value, least, most)                                               \
    plain_check_range(__FILE__, __LINE__, #value, (uintmax_t)(value), (uintmax_t)(least), \
                      (uintmax_t)(most))

#endif
