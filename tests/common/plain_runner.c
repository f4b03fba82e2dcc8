#include "common/plain_runner.h"

#include <setjmp.h>
#include <stdarg.h>

enum outcome {
    PASSED,
    SKIPPED,
    FAILED
};

static jmp_buf end_of_test;

void plain_skip(void)
{
    longjmp(end_of_test, SKIPPED);
}

void plain_fail(const char *file, int line, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fprintf(stderr, "%s:%d: ", file, line);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
    longjmp(end_of_test, FAILED);
}

void plain_check_range(const char *file, int line, const char *text, uintmax_t value,
                       uintmax_t least, uintmax_t most)
{
    if (value < least || value > most)
        plain_fail(file, line, "%s is %llu, outside %llu to %llu", text, (unsigned long long)value,
                   (unsigned long long)least, (unsigned long long)most);
}

void plain_check_equal(const char *file, int line, const char *text, uintmax_t value,
                       uintmax_t other, bool equal)
{
    if ((value == other) != equal)
        plain_fail(file, line, "%s is %#llx, and should %s %#llx", text, (unsigned long long)value,
                   equal ? "be" : "not be", (unsigned long long)other);
}

static enum outcome run_test(const struct CMUnitTest *test)
{
    void *state = test->initial_state;
    switch (setjmp(end_of_test)) {
    case PASSED:
        test->test_func(&state);
        return PASSED;
    case SKIPPED:
        return SKIPPED;
    default:
        return FAILED;
    }
}

int _cmocka_run_group_tests(const char *group, const struct CMUnitTest *tests, size_t count,
                            void *set_up, void *tear_down)
{
    static const char *const words[] = {
        [PASSED] = "ok", [SKIPPED] = "skipped", [FAILED] = "FAILED"};
    (void)set_up, (void)tear_down;
    int failures = 0;
    for (size_t i = 0; i < count; i++) {
        /* The name goes out first, so that a crash has one. */
        printf("%s: %s ... ", group, tests[i].name);
        fflush(stdout);
        enum outcome outcome = run_test(&tests[i]);
        puts(words[outcome]);
        failures += outcome == FAILED;
    }
    printf("%s: %d of %u tests failed\n", group, failures, (unsigned)count);
    return failures;
}
