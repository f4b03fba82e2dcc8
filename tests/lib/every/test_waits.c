/* Every way of being blocked: it sleeps, survives signals, leaves errno alone, and keeps time. */
#include <signal.h>
#include <string.h>
#include <time.h>

#include "blockages.h"
#include "common/suite.h"

static void ignore_signal(int number)
{
    (void)number;
}

/* Lets a millisecond pass, with a signal that interrupts system calls where there are any. */
static void pester(const struct attempt *attempt)
{
#ifdef _WIN32
    (void)attempt, (void)ignore_signal;
#else
    struct sigaction action = {.sa_handler = ignore_signal};
    sigaction(SIGUSR1, &action, NULL);
    pthread_kill(attempt->thread, SIGUSR1);
#endif
    sleep_microseconds(1000);
}

static void check_wait_outlasts_signals(const struct blockage *blockage,
                                        const pls_deadline_t *deadline)
{
    struct attempt attempt = {.blockage = blockage, .deadline = deadline};
    block(blockage);
    start(&attempt);
    for (int i = 0; i < 15; i++)
        pester(&attempt);
    release(blockage);
    join_thread(attempt.thread);
    assert_true(attempt.succeeded);
    assert_true(attempt.was_released);
    assert_true(attempt.kept_errno);
}

TEST(untimed_wait_outlasts_signals)
{
    check_wait_outlasts_signals(argument, NULL);
}

TEST(furthest_deadline_waits_until_woken)
{
    pls_deadline_t furthest = pls_deadline_in(UINT64_MAX);
    check_wait_outlasts_signals(argument, &furthest);
}

static void check_times_out(const struct blockage *blockage, pls_deadline_t deadline)
{
    struct attempt attempt = {.blockage = blockage, .deadline = &deadline};
    start(&attempt);
    while (!peek(&attempt.returned))
        pester(&attempt);
    join_thread(attempt.thread);
    assert_false(attempt.succeeded);
    assert_true(attempt.time_left == 0);
    assert_true(attempt.kept_errno);
}

TEST(timeout_is_never_early_and_leaves_no_trace)
{
    const struct blockage *blockage = argument;
    const pls_deadline_t long_past = {0};
    block(blockage);
    check_times_out(blockage, long_past);
    check_times_out(blockage, pls_deadline_in(0));
    check_times_out(blockage, pls_deadline_in(20 * MILLISECONDS));
    release(blockage);
    assert_true(blockage->wait(&long_past));
}

#ifdef __linux__
TEST(blocked_thread_stops_using_its_cpu)
{
#ifdef PLS_IMPL_THREAD_SANITIZER
    skip(); /* There a sleeper wakes now and then, to let signal handlers run. */
#endif
    struct attempt attempt = {.blockage = argument};
    block(argument);
    start(&attempt);
    clockid_t clock;
    assert_int_equal(pthread_getcpuclockid(attempt.thread, &clock), 0);
    /* A thread that spun, yielded or polled would not stand still for so long. */
    struct timespec before;
    struct timespec after;
    do {
        clock_gettime(clock, &before);
        sleep_microseconds(25000);
        clock_gettime(clock, &after);
    } while (before.tv_nsec != after.tv_nsec || before.tv_sec != after.tv_sec);
    release(argument);
    join_thread(attempt.thread);
    assert_true(attempt.was_released);
}
#endif

int main(void)
{
    for (size_t i = 0; i < sizeof blockages / sizeof *blockages; i++) {
        const struct blockage *blockage = &blockages[i];
        if (!really_sleeps(blockage))
            continue;
        SUITE_ADD_WITH(untimed_wait_outlasts_signals, blockage->name, blockage);
#ifdef __linux__
        SUITE_ADD_WITH(blocked_thread_stops_using_its_cpu, blockage->name, blockage);
#endif
        if (blockage->timed) {
            SUITE_ADD_WITH(furthest_deadline_waits_until_woken, blockage->name, blockage);
            SUITE_ADD_WITH(timeout_is_never_early_and_leaves_no_trace, blockage->name, blockage);
        }
    }
    return suite_run("waits");
}
