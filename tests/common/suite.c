#include "common/suite.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_TESTS = 512
};

static struct registration {
    char name[128];
    const void *argument;
} registrations[MOST_TESTS];

static struct CMUnitTest tests[MOST_TESTS];
static size_t test_count;

void suite_add(const char *name, void (*test)(void **), const char *subject, const void *argument)
{
    if (test_count == MOST_TESTS)
        give_up("a suite may have at most %d tests", MOST_TESTS);
    struct registration *entry = &registrations[test_count];
    if (subject == NULL)
        snprintf(entry->name, sizeof entry->name, "%s", name);
    else
        snprintf(entry->name, sizeof entry->name, "%s (%s)", name, subject);
    entry->argument = argument;

    /* ONLY=text runs just the tests with that text in their name. */
    const char *only = getenv("ONLY");
    if (only == NULL || strstr(entry->name, only) != NULL)
        tests[test_count++] =
            (struct CMUnitTest){.name = entry->name, .test_func = test, .initial_state = entry};
}

const void *suite_start_test(void *state)
{
    const struct registration *entry = state;
    watchdog_watch(entry->name);
    return entry->argument;
}

int suite_run(const char *name)
{
    /* CMocka's macro for this takes only arrays whose length the compiler knows. */
    int failures = _cmocka_run_group_tests(name, tests, test_count, NULL, NULL);
    watchdog_watch(NULL);
    return failures == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
