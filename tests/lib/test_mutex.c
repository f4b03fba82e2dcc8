/* What the mutex promises beyond what every lock in the catalog does. */
#include <plsync/mutex.h>

#include "common/pages.h"
#include "common/suite.h"
#include "lib/support/queues.h"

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

TEST(mutex_is_four_bytes_and_zero_when_free)
{
    pls_mutex_t mutex = PLS_MUTEX_INIT;
    const uint32_t zero = 0;
    assert_int_equal(sizeof mutex, sizeof zero);
    lock_and_unlock(&mutex);
    assert_memory_equal(&mutex, &zero, sizeof zero);
}

TEST(starving_waiter_gets_in_before_a_relock)
{
    scene.entries = 0;
    pls_mutex_lock(&scene.mutex);
    pthread_t waiter = start_thread(enter, &ids[1]);
    AWAIT(queue_of(&scene.mutex).is_starving);
    pls_mutex_unlock(&scene.mutex);
    enter(&ids[0]);
    join_thread(waiter);
    assert_int_equal(scene.entered[0], 1);
    assert_true(is_forgotten(&scene.mutex));
}

TEST(every_sleeper_gets_its_turn)
{
    pthread_t waiters[6];
    scene.entries = 0;
    pls_mutex_lock(&scene.mutex);
    for (int i = 0; i < 6; i++)
        waiters[i] = start_waiter(&scene.mutex, enter, &ids[i]);
    /* Long enough for each to have had its own look, and to sleep with no timeout. */
    sleep_microseconds(20000);
    pls_mutex_unlock(&scene.mutex);
    for (int i = 0; i < 6; i++)
        join_thread(waiters[i]);
    assert_int_equal(scene.entries, 6);
    assert_true(is_forgotten(&scene.mutex));
}

static void *give_up_soon(void *gave_up)
{
    if (pls_mutex_lock_until(&scene.mutex, pls_deadline_in(30 * MILLISECONDS)))
        give_up("took a mutex that is held");
    count(gave_up);
    return NULL;
}

TEST(waiter_that_gives_up_leaves_the_next_in_charge)
{
    pls_atomic_u32 gave_up = {0};
    scene.entries = 0;
    pls_mutex_lock(&scene.mutex);
    pthread_t first = start_thread(give_up_soon, &gave_up);
    AWAIT(queue_of(&scene.mutex).length == 1 || peek(&gave_up));
    pthread_t second = start_thread(enter, &ids[0]);
    join_thread(first);
    AWAIT(queue_of(&scene.mutex).is_starving);
    pls_mutex_unlock(&scene.mutex);
    join_thread(second);
    assert_int_equal(scene.entries, 1);
    assert_true(is_forgotten(&scene.mutex));
}

/* Six queues in one bucket, which leave it from its middle, its end and its start. */
TEST(waiters_for_colliding_mutexes_are_kept_apart)
{
    static pls_mutex_t mutexes[16 * PLS_IMPL_BUCKETS];
    pls_mutex_t *chosen[6];
    pthread_t waiters[6];
    unsigned found = 0;
    for (pls_mutex_t *mutex = mutexes; found < 6; mutex++)
        if (pls_impl_bucket_index(mutex) == pls_impl_bucket_index(mutexes))
            chosen[found++] = mutex;
    for (unsigned i = 0; i < 6; i++) {
        assert_true(pls_mutex_trylock(chosen[i]));
        waiters[i] = start_waiter(chosen[i], lock_and_unlock, chosen[i]);
    }
    const unsigned order[] = {2, 5, 0, 3, 4, 1};
    for (unsigned i = 0; i < 6; i++) {
        assert_int_equal(queue_of(chosen[order[i]]).length, 1);
        pls_mutex_unlock(chosen[order[i]]);
        join_thread(waiters[order[i]]);
    }
    assert_true(is_forgotten(chosen[0]));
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
    assert_true(is_forgotten(&crowd.mutex));
    assert_int_equal(peek(&crowd.mutex.word), PLS_IMPL_MUTEX_FREE);
}

struct shared_page {
    pls_mutex_t mutex;
    unsigned owners;
};

static void *disown(void *argument)
{
    struct shared_page *page = argument;
    pls_mutex_lock(&page->mutex);
    bool last = --page->owners == 0;
    pls_mutex_unlock(&page->mutex);
    if (last)
        unmap_pages(page, sizeof *page);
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
        assert_int_equal(queue_of(page).length, 0);
    }
}

int main(void)
{
    SUITE_ADD(mutex_is_four_bytes_and_zero_when_free);
    SUITE_ADD(starving_waiter_gets_in_before_a_relock);
    SUITE_ADD(every_sleeper_gets_its_turn);
    SUITE_ADD(waiter_that_gives_up_leaves_the_next_in_charge);
    SUITE_ADD(waiters_for_colliding_mutexes_are_kept_apart);
    SUITE_ADD(timeouts_that_race_with_hand_offs_lose_nothing);
    SUITE_ADD(last_owner_may_unmap_the_mutex);
    return suite_run("mutex");
}
