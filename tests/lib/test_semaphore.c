#include <errno.h>

#include <plsync/semaphore.h>

#include "common/pages.h"
#include "common/suite.h"
#include "lib/support/progress.h"

enum {
    WAITERS = 6,
    ROUNDS = 200
};

static unsigned take_all(pls_semaphore_t *semaphore)
{
    unsigned units = 0;
    while (pls_semaphore_trywait(semaphore))
        units++;
    return units;
}

TEST(units_are_counted)
{
    static pls_semaphore_t zero_bytes;
    pls_semaphore_t semaphore = PLS_SEMAPHORE_INIT(3);
    assert_int_equal(take_all(&zero_bytes), 0);
    assert_true(pls_semaphore_post(&semaphore));
    assert_int_equal(take_all(&semaphore), 4);
}

TEST(count_stops_at_its_maximum)
{
    pls_semaphore_t semaphore;
    assert_int_equal(pls_semaphore_init(&semaphore, PLS_SEMAPHORE_MAX + 1), EINVAL);
    assert_int_equal(pls_semaphore_init(&semaphore, PLS_SEMAPHORE_MAX - 1), 0);
    for (int i = 0; i < 2; i++) {
        assert_true(pls_semaphore_post(&semaphore));
        assert_false(pls_semaphore_post(&semaphore));
        assert_true(pls_semaphore_trywait(&semaphore));
    }
}

static void *wait_once(void *semaphore)
{
    pls_semaphore_wait(semaphore);
    return NULL;
}

TEST(burst_of_posts_wakes_as_many_sleepers)
{
    for (unsigned burst = 1; burst <= WAITERS; burst++) {
        pls_semaphore_t semaphore = PLS_SEMAPHORE_INIT(0);
        pthread_t waiters[WAITERS];
        for (unsigned i = 0; i < WAITERS; i++)
            waiters[i] = start_thread(wait_once, &semaphore);
        for (unsigned posted = 0; posted < WAITERS; posted++) {
            if (posted % burst == 0)
                AWAIT(peek(&semaphore.sleepers) == WAITERS - posted);
            pls_semaphore_post(&semaphore);
        }
        for (unsigned i = 0; i < WAITERS; i++)
            join_thread(waiters[i]);
        assert_int_equal(take_all(&semaphore), 0);
    }
}

struct pool {
    pls_semaphore_t places;
    pls_atomic_u32 inside;
    pls_atomic_u32 faults;
};

static void use_pool(void *context, unsigned id)
{
    struct pool *pool = context;
    for (unsigned i = 0; i < 5 * ROUNDS; i++) {
        if (id % 2 == 0)
            pls_semaphore_wait(&pool->places);
        else if (!pls_semaphore_wait_until(&pool->places, pls_deadline_in(i * UINT64_C(200))))
            continue;
        if (count(&pool->inside) >= 2)
            count(&pool->faults);
        if (i % 32 == id)
            sleep_microseconds(100);
        pls_fetch_sub(&pool->inside, 1, PLS_NONORDERING);
        pls_semaphore_post(&pool->places);
    }
}

TEST(timeouts_neither_lose_nor_make_units)
{
    struct pool pool = {.places = PLS_SEMAPHORE_INIT(2)};
    run_threads(8, use_pool, &pool);
    assert_int_equal(peek(&pool.faults), 0);
    assert_int_equal(take_all(&pool.places), 2);
}

struct reply {
    pls_semaphore_t done;
    unsigned value;
};

struct exchange {
    struct reply *replies[ROUNDS];
    pls_atomic_u32 ready;
    unsigned total;
};

static void post_or_unmap(void *context, unsigned id)
{
    struct exchange *exchange = context;
    for (unsigned i = 0; i < ROUNDS; i++) {
        struct reply *reply = exchange->replies[i];
        line_up(&exchange->ready, 2, i);
        if (id == 0) {
            if (i % 8 == 0)
                sleep_microseconds(200);
            reply->value = 1;
            pls_semaphore_post(&reply->done);
        } else {
            pls_semaphore_wait(&reply->done);
            exchange->total += reply->value;
            unmap_pages(reply, sizeof *reply);
        }
    }
}

TEST(waiter_can_unmap_it_at_once)
{
    struct exchange exchange = {.total = 0};
    for (unsigned i = 0; i < ROUNDS; i++)
        exchange.replies[i] = map_pages(sizeof(struct reply));
    run_threads(2, post_or_unmap, &exchange);
    assert_int_equal(exchange.total, ROUNDS);
}

int main(void)
{
    SUITE_ADD(units_are_counted);
    SUITE_ADD(count_stops_at_its_maximum);
    SUITE_ADD(burst_of_posts_wakes_as_many_sleepers);
    SUITE_ADD(timeouts_neither_lose_nor_make_units);
    SUITE_ADD(waiter_can_unmap_it_at_once);
    return suite_run("semaphore");
}
