/* Progress rests on no timer, no clock, and no thread that is only waiting. Linux only. */
#include <limits.h>
#include <signal.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <time.h>

#include "blockages.h"
#include "common/suite.h"

/* The library is linked in, so this stands in for the C library's. */
static pls_atomic_u32 clock_is_frozen;
int __real_clock_gettime(clockid_t clock, struct timespec *time);
int __wrap_clock_gettime(clockid_t clock, struct timespec *time);

int __wrap_clock_gettime(clockid_t clock, struct timespec *time)
{
    if (!peek(&clock_is_frozen))
        return __real_clock_gettime(clock, time);
    *time = (struct timespec){.tv_sec = 1000000000};
    return 0;
}

static void finish(const struct blockage *blockage, const struct attempt *attempt)
{
    release(blockage);
    join_thread(attempt->thread);
    assert_true(attempt->succeeded);
}

/* start_sleeper() would not return if the thread went on spinning. */
TEST(spin_ends_though_the_clock_stands_still)
{
    struct attempt attempt = {.blockage = argument};
    block(argument);
    pls_store(&clock_is_frozen, 1, PLS_NONORDERING);
    attempt.thread = start_sleeper(make_attempt, &attempt);
    pls_store(&clock_is_frozen, 0, PLS_NONORDERING);
    finish(argument, &attempt);
}

static void *attempt_without_timers(void *attempt)
{
    prctl(PR_SET_TIMERSLACK, ULONG_MAX / 4);
    return make_attempt(attempt);
}

/* The release comes at every stage of the wait. A waiter that relied on a timer would hang. */
TEST(release_wakes_a_waiter_whose_timers_never_fire)
{
    for (uint64_t delay = 0; delay < 150; delay += 5) {
        struct attempt attempt = {.blockage = argument};
        block(argument);
        attempt.thread = start_thread(attempt_without_timers, &attempt);
        AWAIT(peek(&attempt.started));
        for (uint64_t end = now_microseconds() + delay; now_microseconds() < end;)
            continue;
        finish(argument, &attempt);
    }
}

static void *count_sleeps(void *context)
{
    struct rusage before, after;
    pls_deadline_t deadline = pls_deadline_in(60 * MILLISECONDS);
    getrusage(RUSAGE_THREAD, &before);
    ((const struct blockage *)context)->wait(&deadline);
    getrusage(RUSAGE_THREAD, &after);
    static long sleeps;
    sleeps = after.ru_nvcsw - before.ru_nvcsw;
    return &sleeps;
}

/* A page fault or an emulator may add a sleep now and then. */
TEST(idle_timed_wait_sleeps_once)
{
#ifndef SLEEPS_ON_FUTEXES
    skip();
#endif
    long fewest = LONG_MAX;
    block(argument);
    for (int i = 0; i < 10 && fewest > 1; i++) {
        void *sleeps = NULL;
        pthread_join(start_thread(count_sleeps, (void *)argument), &sleeps);
        fewest = *(long *)sleeps;
    }
    release(argument);
    assert_int_equal(fewest, 1);
}

static pls_atomic_u32 stops, resumes;

static void stay_in_handler(int number)
{
    (void)number;
    for (uint32_t stop = count(&stops); peek(&resumes) <= stop;)
        sleep_microseconds(50);
}

static void stop_thread(pthread_t thread)
{
    struct sigaction action = {.sa_handler = stay_in_handler};
    sigaction(SIGUSR1, &action, NULL);
    pthread_kill(thread, SIGUSR1);
    AWAIT(peek(&stops) > peek(&resumes));
}

TEST(stopped_waiter_does_not_hold_up_the_next)
{
    struct attempt first = {.blockage = argument}, second = first;
    block(argument);
    first.thread = start_sleeper(make_attempt, &first);
    stop_thread(first.thread);
    second.thread = start_sleeper(make_attempt, &second);
    finish(argument, &second);
    if (first.blockage->wait == wait_for_unit)
        post_unit();
    count(&resumes);
    join_thread(first.thread);
    assert_true(first.succeeded);
}

TEST(mutex_is_not_kept_for_a_stopped_waiter)
{
    static pls_mutex_t mutex;
    pls_mutex_lock(&mutex);
    pthread_t waiter = start_sleeper(lock_and_unlock, &mutex);
    stop_thread(waiter);
    pls_mutex_unlock(&mutex);
#ifdef SLEEPS_ON_FUTEXES
    assert_true(is_free(&mutex));
#else /* Other systems still list it as asleep, so its reservation has to lapse. */
    AWAIT(is_free(&mutex));
#endif
    count(&resumes);
    join_thread(waiter);
}

/* The waiter does not run between the release and its deadline. */
TEST(timed_wait_gets_what_was_released_in_time)
{
    for (bool released_in_time = false; !released_in_time;) {
        pls_deadline_t deadline = pls_deadline_in(30 * MILLISECONDS);
        struct attempt attempt = {.blockage = argument, .deadline = &deadline};
        block(argument);
        attempt.thread = start_sleeper(make_attempt, &attempt);
        if (peek(&attempt.returned)) {
            release(argument);
        } else {
            stop_thread(attempt.thread);
            release(argument);
            released_in_time = pls_deadline_left(deadline) != 0;
            AWAIT(pls_deadline_left(deadline) == 0);
            count(&resumes);
        }
        join_thread(attempt.thread);
        assert_true(attempt.succeeded || !released_in_time);
    }
}

struct objects {
    pls_mutex_t mutex;
    pls_cond_t cond;
    pls_rwlock_t lock;
    pls_semaphore_t semaphore;
};

static void use_all(struct objects *objects)
{
    pls_mutex_lock(&objects->mutex);
    pls_cond_wait_until(&objects->cond, &objects->mutex, pls_deadline_in(0));
    pls_mutex_unlock(&objects->mutex);
    read_often(&objects->lock);
    pls_rwlock_write_lock(&objects->lock);
    pls_rwlock_write_unlock(&objects->lock);
    pls_semaphore_wait_until(&objects->semaphore, pls_deadline_in(0));
}

static void *use_many(void *done)
{
    static struct objects objects[256];
    for (unsigned i = 0; !peek(done); i++)
        use_all(&objects[i % 256]);
    return NULL;
}

TEST(thread_that_is_stopped_anywhere_delays_no_other_objects)
{
    static struct objects own[16];
    pls_atomic_u32 done = {0};
    uint32_t before = peek(&stops);
    pthread_t worker = start_thread(use_many, &done);
    for (int i = 0; i < 200; i++) {
        stop_thread(worker);
        for (int j = 0; j < 16; j++)
            use_all(&own[j]);
        count(&resumes);
        sleep_microseconds(200);
    }
    count(&done);
    join_thread(worker);
    assert_int_equal(peek(&stops) - before, 200);
}

int main(void)
{
    for (size_t i = 0; i < sizeof blockages / sizeof *blockages; i++) {
        const struct blockage *blockage = &blockages[i];
        if (!really_sleeps(blockage))
            continue;
        SUITE_ADD_WITH(spin_ends_though_the_clock_stands_still, blockage->name, blockage);
        SUITE_ADD_WITH(release_wakes_a_waiter_whose_timers_never_fire, blockage->name, blockage);
        if (!blockage->timed)
            continue;
        SUITE_ADD_WITH(idle_timed_wait_sleeps_once, blockage->name, blockage);
        /* A writer that waits for readers is inside the lock, and a signal is for one waiter. */
        if (blockage->release != stop_reading && blockage->release != signal_cond)
            SUITE_ADD_WITH(stopped_waiter_does_not_hold_up_the_next, blockage->name, blockage);
        SUITE_ADD_WITH(timed_wait_gets_what_was_released_in_time, blockage->name, blockage);
    }
    SUITE_ADD(mutex_is_not_kept_for_a_stopped_waiter);
    SUITE_ADD(thread_that_is_stopped_anywhere_delays_no_other_objects);
    return suite_run("stalls");
}
