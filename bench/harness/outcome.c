#include "harness/outcome.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdio.h>
#include <unistd.h>

#include "harness/arena.h"

struct outcome *outcome_shared(void)
{
    static struct outcome *outcome;
    if (outcome == NULL)
        outcome = arena_map_shared(sizeof *outcome);
    return outcome;
}

__attribute__((format(printf, 2, 0))) static void record(enum outcome_status status,
                                                         const char *format, va_list arguments)
{
    static atomic_flag ending = ATOMIC_FLAG_INIT;
    while (atomic_flag_test_and_set(&ending))
        pause();
    struct outcome *outcome = outcome_shared();
    vsnprintf(outcome->detail, sizeof outcome->detail, format, arguments);
    outcome->status = status;
}

void outcome_end(enum outcome_status status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    record(status, format, arguments);
    va_end(arguments);
    _exit(0);
}

void bench_fault(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    record(OUTCOME_BROKEN, format, arguments);
    va_end(arguments);
    _exit(0);
}

void bench_skip(const char *what, const char *why)
{
    outcome_end(OUTCOME_NO_RESOURCES, "%s: %s", what, why);
}

void bench_check_count(uint64_t count, uint64_t updates)
{
    if (count != updates)
        bench_fault("mutual exclusion failed: %" PRIu64 " increments left the counter at %" PRIu64,
                    updates, count);
}

void bench_figure(const char *name, double value)
{
    struct outcome *outcome = outcome_shared();
    if (outcome->figure_count == OUTCOME_MAX_FIGURES)
        outcome_end(OUTCOME_NO_RESOURCES, "a trial has room for %d figures", OUTCOME_MAX_FIGURES);
    struct outcome_figure *figure = &outcome->figures[outcome->figure_count++];
    snprintf(figure->name, sizeof figure->name, "%s", name);
    figure->value = value;
}
