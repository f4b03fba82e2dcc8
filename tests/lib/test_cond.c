/* The condition variable. every/test_waits.c has its deadlines and signals. */
#include <string.h>

#include <plsync/cond.h>

#include "common/pages.h"
#include "common/suite.h"
#include "lib/support/sleepers.h"

enum {
    WAITERS = 5
};

static pls_mutex_t mutex;

/* All under `mutex`, but for `woken`. */
static struct {
    pls_cond_t *cond;
    unsigned arrivals;
    unsigned order[WAITERS]; /* The arrival numbers of those that woke, in order. */
    pls_atomic_u32 woken;
} scene;

static void *wait_once(void *unused)
{
    pls_mutex_lock(&mutex);
    unsigned arrival = scene.arrivals++;
    pls_cond_wait(scene.cond, &mutex);
    scene.order[count(&scene.woken)] = arrival;
    pls_mutex_unlock(&mutex);
    return unused;
}

static unsigned arrivals(void)
{
    pls_mutex_lock(&mutex);
    unsigned so_far = scene.arrivals;
    pls_mutex_unlock(&mutex);
    return so_far;
}

static void start_waiters(pls_cond_t *cond, pthread_t *threads)
{
    memset(&scene, 0, sizeof scene);
    scene.cond = cond;
    for (unsigned i = 0; i < WAITERS; i++) {
        threads[i] = start_thread(wait_once, NULL);
        AWAIT(arrivals() > i);
    }
}

static void join_waiters(const pthread_t *threads)
{
    for (int i = 0; i < WAITERS; i++)
        join_thread(threads[i]);
}

TEST(each_signal_wakes_the_longest_waiter_alone)
{
    pls_cond_t cond = PLS_COND_INIT;
    pthread_t threads[WAITERS];
    start_waiters(&cond, threads);
    for (unsigned i = 1; i <= WAITERS; i++) {
        pls_cond_signal(&cond);
        AWAIT(peek(&scene.woken) >= i);
        sleep_microseconds(2000);
        assert_int_equal(peek(&scene.woken), i);
    }
    join_waiters(threads);
    for (unsigned i = 0; i < WAITERS; i++)
        assert_int_equal(scene.order[i], i);
}

TEST(signal_with_no_waiter_is_not_remembered)
{
    pls_cond_t cond = PLS_COND_INIT;
    pls_cond_signal(&cond);
    pls_cond_broadcast(&cond);
    pls_mutex_lock(&mutex);
    bool signaled = pls_cond_wait_until(&cond, &mutex, pls_deadline_in(MILLISECONDS));
    bool held_on_return = !is_free(&mutex);
    pls_mutex_unlock(&mutex);
    assert_false(signaled);
    assert_true(held_on_return);
}

/* The waiters return only after the page is gone, as they need the mutex first. */
TEST(cond_may_be_unmapped_right_after_a_broadcast)
{
    for (int round = 0; round < 10; round++) {
        pls_cond_t *cond = map_pages(sizeof *cond);
        pthread_t threads[WAITERS];
        start_waiters(cond, threads);
        pls_mutex_lock(&mutex);
        pls_cond_broadcast(cond);
        unmap_pages(cond, sizeof *cond);
        pls_mutex_unlock(&mutex);
        join_waiters(threads);
        assert_int_equal(peek(&scene.woken), WAITERS);
    }
}

/* A lock made of a token and a condition variable. One lost signal stops it for good. */
struct relay {
    pls_cond_t returned;
    bool token_is_out;
    unsigned patient_threads; /* The others wait with short deadlines, and then do without. */
    uint64_t ends_at;
    unsigned uses; /* Under the token. */
    pls_atomic_u32 borrowings;
};

static bool borrow_token(struct relay *relay, pls_deadline_t deadline)
{
    bool in_time = true;
    pls_mutex_lock(&mutex);
    while (relay->token_is_out && in_time)
        in_time = pls_cond_wait_until(&relay->returned, &mutex, deadline);
    /* A wait that timed out passes nothing on: it must not have consumed a signal. */
    relay->token_is_out |= in_time;
    pls_mutex_unlock(&mutex);
    return in_time;
}

static void return_token(struct relay *relay, bool signal_inside)
{
    pls_mutex_lock(&mutex);
    relay->token_is_out = false;
    if (signal_inside)
        pls_cond_signal(&relay->returned);
    pls_mutex_unlock(&mutex);
    if (!signal_inside)
        pls_cond_signal(&relay->returned);
}

static void pass_token(void *context, unsigned id)
{
    struct relay *relay = context;
    for (unsigned round = 0; now_microseconds() < relay->ends_at; round++) {
        uint64_t patience = id < relay->patient_threads ? UINT64_MAX : round % 64 * UINT64_C(2000);
        if (!borrow_token(relay, pls_deadline_in(patience)))
            continue;
        unsigned before = relay->uses;
        if (round % 16 == 0)
            sleep_microseconds(20);
        relay->uses = before + 1;
        count(&relay->borrowings);
        return_token(relay, round % 2 == 0);
    }
}

static void check_relay(unsigned patient_threads)
{
    for (int lap = 0; lap < 20; lap++) {
        struct relay relay = {.patient_threads = patient_threads,
                              .ends_at = now_microseconds() + 5000};
        run_threads(4, pass_token, &relay);
        assert_int_equal(relay.uses, peek(&relay.borrowings));
    }
}

TEST(late_waiters_steal_no_signal)
{
    check_relay(4);
}

TEST(waits_that_time_out_consume_no_signal)
{
    check_relay(1);
}

static void *wait_briefly(void *nanoseconds)
{
    pls_mutex_lock(&mutex);
    scene.arrivals++;
    pls_cond_wait_until(scene.cond, &mutex, pls_deadline_in(*(uint64_t *)nanoseconds));
    count(&scene.woken);
    pls_mutex_unlock(&mutex);
    return NULL;
}

TEST(cond_may_be_unmapped_while_its_waiter_times_out)
{
    for (uint64_t nanoseconds = 0; nanoseconds < 200000; nanoseconds += 1000) {
        memset(&scene, 0, sizeof scene);
        scene.cond = map_pages(sizeof *scene.cond);
        pthread_t thread = start_thread(wait_briefly, &nanoseconds);
        AWAIT(arrivals() == 1);
        pls_cond_broadcast(scene.cond);
        unmap_pages(scene.cond, sizeof *scene.cond);
        join_thread(thread);
        assert_int_equal(peek(&scene.woken), 1);
    }
}

int main(void)
{
    SUITE_ADD(each_signal_wakes_the_longest_waiter_alone);
    SUITE_ADD(signal_with_no_waiter_is_not_remembered);
    SUITE_ADD(cond_may_be_unmapped_right_after_a_broadcast);
    SUITE_ADD(late_waiters_steal_no_signal);
    SUITE_ADD(waits_that_time_out_consume_no_signal);
    SUITE_ADD(cond_may_be_unmapped_while_its_waiter_times_out);
    return suite_run("cond");
}
