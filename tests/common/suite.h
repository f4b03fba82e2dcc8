/*
 * What a suite includes: CMocka, or on targets that Debian has no CMocka for, the plain runner.
 * Assert only in the test's own thread.
 */
#ifndef TESTS_SUPPORT_SUITE_H
#define TESTS_SUPPORT_SUITE_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#ifdef TESTS_PLAIN_RUNNER
#include "common/plain_runner.h"
#else
#include <cmocka.h>
#endif

#include "common/threads.h"

/* Defines a test. Its body has `argument`, which is what SUITE_ADD_WITH gave it, or null. */
#define TEST(name)                                                         \
    static void name##_body(const void *argument __attribute__((unused))); \
    static void name(void **state)                                         \
    {                                                                      \
        name##_body(suite_start_test(*state));                             \
    }                                                                      \
    static void name##_body(const void *argument __attribute__((unused)))

#define SUITE_ADD(test) suite_add(#test, test, NULL, NULL)
/* Adds the test as "test (subject)". */
#define SUITE_ADD_WITH(test, subject, argument) suite_add(#test, test, subject, argument)

void suite_add(const char *name, void (*test)(void **), const char *subject, const void *argument);

/* Runs what was added, each test under a watchdog, and returns the exit status for main(). */
int suite_run(const char *name);

/* For TEST(): starts the watchdog and returns the test's argument. */
const void *suite_start_test(void *state);

#endif
