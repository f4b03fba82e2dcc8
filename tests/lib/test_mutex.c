/* What the mutex promises beyond what every lock in the catalog does. */
#include <plsync/mutex.h>

#include "common/pages.h"
#include "common/suite.h"
#include "lib/support/sleepers.h"

static struct {
    pls_mutex_t mutex;
    unsigned entered[8]; /* Who has had the mutex, in order. */
    unsigned entries;
} scene;

static int ids[] = {0, 1, 2, 3, 4, 5};

static void *enter(void *id)
{
    pls_mutex_lock(&scene.mutex);
    scene.entered[scene.entries++] = (unsigned)*(int *)id;
    pls_mutex_unlock(&scene.mutex);
    return NULL;
}

TEST(mutex_is_four_bytes_and_starts_as_zero)
{
    pls_mutex_t mutex = PLS_MUTEX_INIT;
    const uint32_t zero = 0;
    assert_int_equal(sizeof mutex, sizeof zero);
    assert_memory_equal(&mutex, &zero, sizeof zero);
}

static void *give_up_soon(void *gave_up)
{
    if (pls_mutex_lock_until(&scene.mutex, pls_deadline_in(30 * MILLISECONDS)))
        give_up("took a mutex that is held");
    count(gave_up);
    return NULL;
}

struct crowd {
    pls_mutex_t mutex;
    uint64_t ends_at;
    unsigned sections;
    pls_atomic_u32 successes;
};

/* Sections and deadlines of around a millisecond make timeouts meet wakes and hand-offs. */
static void jostle(void *context, unsigned id)
{
    struct crowd *crowd = context;
    for (uint32_t random = id + 1; now_microseconds() < crowd->ends_at;) {
        random = random * 1664525 + 1013904223;
        uint64_t patience = id == 0 ? UINT64_MAX : (random >> 8) % (3 * MILLISECONDS);
        if (!pls_mutex_lock_until(&crowd->mutex, pls_deadline_in(patience)))
            continue;
        unsigned before = crowd->sections;
        if (random >> 29 == 0)
            sleep_microseconds((random >> 12) % 1000);
        crowd->sections = before + 1;
        pls_mutex_unlock(&crowd->mutex);
        count(&crowd->successes);
    }
}

TEST(timeouts_that_race_with_hand_offs_lose_nothing)
{
    struct crowd crowd = {.ends_at = now_microseconds() + 150000};
    run_threads(6, jostle, &crowd);
    assert_int_equal(crowd.sections, peek(&crowd.successes));
    assert_true(is_free(&crowd.mutex));
}

struct shared_page {
    pls_mutex_t mutex;
    unsigned owners;
};

static pls_atomic_u32 unmapped;

static void *disown(void *argument)
{
    struct shared_page *page = argument;
    pls_mutex_lock(&page->mutex);
    bool last = --page->owners == 0;
    pls_mutex_unlock(&page->mutex);
    if (last) {
        unmap_pages(page, sizeof *page);
        count(&unmapped);
    }
    return NULL;
}

/* A fault would end the program. Rounds differ in how far the waiters have got. */
TEST(last_owner_may_unmap_the_mutex)
{
    for (unsigned round = 0; round < 60; round++) {
        struct shared_page *page = map_pages(sizeof *page);
        page->owners = 2;
        pls_mutex_lock(&page->mutex);
        pthread_t threads[] = {start_thread(disown, page), start_thread(disown, page)};
        sleep_microseconds(round % 20 * UINT64_C(100));
        pls_mutex_unlock(&page->mutex);
        join_thread(threads[0]);
        join_thread(threads[1]);
        assert_int_equal(peek(&unmapped), round + 1);
    }
}

/* A woken thread that gets no CPU for 4 ms does lose its turn, so a busy machine may need retries.
 */
TEST(unlock_hands_the_mutex_to_one_that_has_waited_a_millisecond)
{
    unsigned handed_over = 0;
    for (int round = 0; round < 100 && handed_over < 10; round++) {
        scene.entries = 0;
        pls_mutex_lock(&scene.mutex);
        pthread_t waiter = start_sleeper(enter, &ids[1]);
        pls_mutex_unlock(&scene.mutex);
        enter(&ids[0]);
        join_thread(waiter);
        handed_over = scene.entered[0] == 1 ? handed_over + 1 : 0;
    }
    assert_int_equal(handed_over, 10);
    assert_true(is_free(&scene.mutex));
}

/* The wait is long enough for the first sleeper's timeout, after which it keeps its place. */
TEST(sleepers_get_their_turns_in_order_of_arrival)
{
    pthread_t waiters[6];
    scene.entries = 0;
    scene.mutex = (pls_mutex_t)PLS_MUTEX_INIT;
    pls_mutex_lock(&scene.mutex);
    for (int i = 0; i < 6; i++)
        waiters[i] = start_sleeper(enter, &ids[i]);
    sleep_microseconds(100000);
    pls_mutex_unlock(&scene.mutex);
    for (int i = 0; i < 6; i++)
        join_thread(waiters[i]);
    assert_int_equal(scene.entries, 6);
#if defined(SLEEPS_ON_FUTEXES) && !defined(PLS_IMPL_THREAD_SANITIZER)
    for (unsigned i = 0; i < 6; i++)
        assert_int_equal(scene.entered[i], i);
#endif
}

/* If woken waiters replaced each other's stamps, two of them would keep each other awake. */
TEST(woken_waiter_leaves_an_older_stamp_alone)
{
    scene.entries = 0;
    scene.mutex = (pls_mutex_t)PLS_MUTEX_INIT;
    pls_deadline_t before_stamps_wrap = pls_deadline_in(900000000);
    pls_mutex_lock(&scene.mutex);
    pthread_t waiter = start_sleeper(enter, &ids[0]);
    sleep_microseconds(2000);
    uint32_t before = pls_load(&scene.mutex.word, PLS_HINT);
    pls_impl_mutex_wake(&scene.mutex, PLS_IMPL_MUTEX_SLEEPERS);
    sleep_microseconds(10000);
    uint32_t after = pls_load(&scene.mutex.word, PLS_HINT);
    bool is_comparable =
        (before & PLS_IMPL_MUTEX_STAMP) != 0 && pls_deadline_left(before_stamps_wrap) > 0;
    pls_mutex_unlock(&scene.mutex);
    join_thread(waiter);
    assert_true(!is_comparable || ((before ^ after) & PLS_IMPL_MUTEX_STAMP) == 0);
}

/* As if a thread had lost its CPU between seeing the mutex free and its exchange. */
TEST(late_exchange_loses_no_sleeper)
{
    scene.entries = 0;
    pls_mutex_lock(&scene.mutex);
    pthread_t waiters[] = {start_sleeper(enter, &ids[0]), start_sleeper(enter, &ids[1])};
    assert_false(pls_impl_mutex_swap(&scene.mutex));
    pls_mutex_unlock(&scene.mutex);
    join_thread(waiters[0]);
    join_thread(waiters[1]);
    assert_int_equal(scene.entries, 2);
    assert_true(is_free(&scene.mutex));
}

TEST(waiter_that_gives_up_leaves_the_next_in_charge)
{
    pls_atomic_u32 gave_up = {0};
    scene.entries = 0;
    pls_mutex_lock(&scene.mutex);
    pthread_t first = start_sleeper(give_up_soon, &gave_up);
    pthread_t second = start_thread(enter, &ids[0]);
    join_thread(first);
    pls_mutex_unlock(&scene.mutex);
    join_thread(second);
    assert_int_equal(scene.entries, 1);
    assert_true(is_free(&scene.mutex));
}

TEST(mutex_is_not_kept_for_a_waiter_that_gave_up)
{
    pls_atomic_u32 gave_up = {0};
    pls_mutex_lock(&scene.mutex);
    join_thread(start_thread(give_up_soon, &gave_up));
    pls_mutex_unlock(&scene.mutex);
    assert_true(is_free(&scene.mutex));
}

static void hog_or_visit(void *visits, unsigned id)
{
    while (peek(visits) < 20) {
        pls_mutex_lock(&scene.mutex);
        if (id == 0)
            count(visits);
        for (uint64_t end = now_microseconds() + 20; now_microseconds() < end;)
            continue;
        pls_mutex_unlock(&scene.mutex);
        if (id == 0)
            sleep_microseconds(200);
    }
}

/* The hogs relock at once, so a visitor that starved would hang. */
TEST(threads_that_relock_at_once_starve_nobody)
{
    pls_atomic_u32 visits = {0};
    run_threads(4, hog_or_visit, &visits);
    assert_int_equal(peek(&visits), 20);
}

int main(void)
{
    SUITE_ADD(mutex_is_four_bytes_and_starts_as_zero);
    SUITE_ADD(timeouts_that_race_with_hand_offs_lose_nothing);
    SUITE_ADD(last_owner_may_unmap_the_mutex);
    SUITE_ADD(unlock_hands_the_mutex_to_one_that_has_waited_a_millisecond);
    SUITE_ADD(sleepers_get_their_turns_in_order_of_arrival);
    SUITE_ADD(woken_waiter_leaves_an_older_stamp_alone);
    SUITE_ADD(late_exchange_loses_no_sleeper);
    SUITE_ADD(waiter_that_gives_up_leaves_the_next_in_charge);
    SUITE_ADD(mutex_is_not_kept_for_a_waiter_that_gave_up);
    SUITE_ADD(threads_that_relock_at_once_starve_nobody);
    return suite_run("mutex");
}
