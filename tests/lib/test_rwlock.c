/* The rwlock's policies, a few threads at a time. Tests that take `argument` also run with slots.
 */
#include <string.h>

#include "common/pages.h"
#include "common/suite.h"
#include "lib/support/sleepers.h"

/* A thread that takes the lock, and keeps it until it is told to leave. */
struct visitor {
    pls_rwlock_t *lock;
    bool writes;
    bool reads_first;  /* So that its hold is in a slot. */
    uint64_t patience; /* In nanoseconds; 0 for no limit. */
    pthread_t thread;
    pls_atomic_u32 inside;
    pls_atomic_u32 gave_up;
    pls_atomic_u32 dismissed;
};

static void *visit(void *context) PLS_NO_THREAD_SAFETY_ANALYSIS
{
    struct visitor *self = context;
    if (self->reads_first)
        read_often(self->lock);
    pls_deadline_t deadline = pls_deadline_in(self->patience != 0 ? self->patience : UINT64_MAX);
    if (self->writes ? !pls_rwlock_write_lock_until(self->lock, deadline)
                     : !pls_rwlock_read_lock_until(self->lock, deadline)) {
        count(&self->gave_up);
        return NULL;
    }
    count(&self->inside);
    AWAIT(peek(&self->dismissed));
    if (self->writes)
        pls_rwlock_write_unlock(self->lock);
    else
        pls_rwlock_read_unlock(self->lock);
    return NULL;
}

static void arrive(struct visitor *visitor)
{
    visitor->thread = start_thread(visit, visitor);
}

static void enter(struct visitor *visitor)
{
    arrive(visitor);
    AWAIT(peek(&visitor->inside));
}

static void dismiss(struct visitor *visitor)
{
    count(&visitor->dismissed);
    join_thread(visitor->thread);
}

static bool can_read(pls_rwlock_t *lock)
{
    if (!pls_rwlock_read_trylock(lock))
        return false;
    pls_rwlock_read_unlock(lock);
    return true;
}

static bool can_write(pls_rwlock_t *lock)
{
    if (!pls_rwlock_write_trylock(lock))
        return false;
    pls_rwlock_write_unlock(lock);
    return true;
}

static const bool yes = true;

/* Each test has a lock of its own, so one that fails cannot hang the next. */
static pls_rwlock_t *new_lock(const void *with_slots)
{
    static pls_rwlock_t locks[512];
    static size_t used;
    pls_rwlock_t *lock = &locks[used++];
    if (with_slots != NULL)
        read_often(lock);
    return lock;
}

TEST(readers_share_and_shut_writers_out)
{
    pls_rwlock_t *lock = new_lock(argument);
    struct visitor readers[3] = {
        {.lock = lock, .reads_first = argument != NULL}, {.lock = lock}, {.lock = lock}};
    for (int i = 0; i < 3; i++)
        enter(&readers[i]);
    for (int i = 0; i < 3; i++) {
        assert_true(can_read(lock));
        assert_false(can_write(lock));
        dismiss(&readers[i]);
    }
    assert_true(can_write(lock));
}

TEST(failed_tries_leave_the_lock_as_it_was)
{
    for (int writes = 0; writes < 2; writes++) {
        pls_rwlock_t *lock = new_lock(argument);
        struct visitor holder = {.lock = lock, .reads_first = argument != NULL, .writes = writes};
        enter(&holder);
        pls_rwlock_t before = *lock;
        for (int i = 0; i < 1000; i++)
            assert_false(can_write(lock) || (writes && can_read(lock)));
        assert_memory_equal(&before, lock, sizeof before);
        dismiss(&holder);
    }
}

TEST(reader_can_try_for_a_second_hold)
{
    pls_rwlock_t *lock = new_lock(argument);
    for (int i = 0; i < 3; i++)
        assert_true(pls_rwlock_read_trylock(lock));
    for (int i = 0; i < 3; i++) {
        assert_false(can_write(lock));
        pls_rwlock_read_unlock(lock);
    }
    assert_true(can_write(lock));
}

TEST(reader_can_hold_more_locks_than_it_has_slots)
{
    pls_rwlock_t *locks[24];
    const size_t held = sizeof locks / sizeof(pls_rwlock_t *);
    for (size_t i = 0; i < held; i++) {
        locks[i] = new_lock(&yes);
        assert_true(pls_rwlock_read_trylock(locks[i]));
    }
    for (size_t i = 0; i < held; i++) {
        assert_false(can_write(locks[i]));
        pls_rwlock_read_unlock(locks[i]);
        assert_true(can_write(locks[i]));
    }
}

TEST(waiting_writer_goes_ahead_of_new_readers)
{
    pls_rwlock_t *lock = new_lock(argument);
    struct visitor first = {.lock = lock, .reads_first = argument != NULL};
    struct visitor writer = {.lock = lock, .writes = true};
    struct visitor late = {.lock = lock};
    enter(&first);
    arrive(&writer);
    AWAIT(!can_read(lock));
    assert_false(can_read(lock));
    late.thread = start_sleeper(visit, &late);
    assert_false(peek(&writer.inside));
    dismiss(&first);
    AWAIT(peek(&writer.inside));
    assert_false(peek(&late.inside));
    dismiss(&writer);
    dismiss(&late);
    assert_true(peek(&late.inside));
}

TEST(writer_that_times_out_lets_readers_join_a_reader)
{
    pls_rwlock_t *lock = new_lock(argument);
    struct visitor first = {.lock = lock, .reads_first = argument != NULL};
    struct visitor writer = {.lock = lock, .writes = true, .patience = 20 * MILLISECONDS};
    struct visitor late = {.lock = lock};
    enter(&first);
    arrive(&writer);
    AWAIT(!can_read(lock) || peek(&writer.gave_up));
    enter(&late);
    dismiss(&writer);
    assert_true(peek(&writer.gave_up));
    dismiss(&late);
    /* The first reader's slot still counts. */
    assert_false(can_write(lock));
    dismiss(&first);
    assert_true(can_write(lock));
}

TEST(unlock_as_a_writer_times_out_strands_nobody)
{
    for (uint64_t delay = 0; delay < 2000; delay += 50) {
        pls_rwlock_t *lock = new_lock(NULL);
        struct visitor waiters[] = {
            {.lock = lock, .writes = true, .patience = MILLISECONDS, .dismissed = {1}},
            {.lock = lock, .dismissed = {1}},
            {.lock = lock, .writes = true, .dismissed = {1}},
        };
        pls_rwlock_write_lock(lock);
        for (int i = 0; i < 3; i++)
            arrive(&waiters[i]);
        sleep_microseconds(delay);
        pls_rwlock_write_unlock(lock);
        for (int i = 0; i < 3; i++)
            dismiss(&waiters[i]);
        assert_true(can_write(lock));
    }
}

TEST(frequent_reader_does_not_write_to_the_lock)
{
    pls_rwlock_t *lock = map_pages(sizeof *lock);
    read_often(lock);
    make_pages_read_only(lock, sizeof *lock);
    assert_true(can_read(lock));
    unmap_pages(lock, sizeof *lock);
}

/* The holder relocks at once, so a waiter that starved would hang. */
TEST(waiter_that_was_passed_over_gets_the_next_turn)
{
    for (int writes = 0; writes < 2; writes++) {
        pls_rwlock_t *lock = new_lock(NULL);
        struct visitor waiter = {.lock = lock, .writes = writes, .dismissed = {1}};
        pls_rwlock_write_lock(lock);
        arrive(&waiter);
        while (!peek(&waiter.inside)) {
            sleep_microseconds(2000);
            pls_rwlock_write_unlock(lock);
            pls_rwlock_write_lock(lock);
        }
        pls_rwlock_write_unlock(lock);
        dismiss(&waiter);
        assert_true(can_write(lock));
    }
}

TEST(reader_past_the_most_holds_is_refused_or_waits)
{
    pls_rwlock_t *lock = new_lock(NULL);
    pls_store(&lock->impl.count, PLS_IMPL_RW_FULL - PLS_IMPL_RW_READER, PLS_NONCOMPETING);
    struct visitor last = {.lock = lock};
    struct visitor extra = {.lock = lock};
    enter(&last);
    assert_false(can_read(lock) || can_write(lock));
    assert_false(pls_rwlock_read_lock_until(lock, pls_deadline_in(3 * MILLISECONDS)));
    extra.thread = start_sleeper(visit, &extra);
    assert_false(peek(&extra.inside));
    dismiss(&last);
    dismiss(&extra);
    assert_true(peek(&extra.inside));
}

static void check_downgrade(pls_rwlock_t *lock) PLS_NO_THREAD_SAFETY_ANALYSIS
{
    struct visitor reader = {.lock = lock};
    struct visitor writer = {.lock = lock, .writes = true};
    pls_rwlock_write_lock(lock);
    reader.thread = start_sleeper(visit, &reader);
    pls_rwlock_downgrade(lock);
    AWAIT(peek(&reader.inside));
    dismiss(&reader);
    writer.thread = start_sleeper(visit, &writer);
    assert_false(peek(&writer.inside));
    pls_rwlock_read_unlock(lock);
    dismiss(&writer);
}

TEST(downgrade_lets_readers_in_and_keeps_writers_out)
{
    check_downgrade(new_lock(argument));
}

static void check_upgrade(pls_rwlock_t *lock, bool with_slots) PLS_NO_THREAD_SAFETY_ANALYSIS
{
    struct visitor reader = {.lock = lock, .reads_first = with_slots};
    pls_rwlock_read_lock(lock);
    enter(&reader);
    assert_false(pls_rwlock_try_upgrade(lock));
    dismiss(&reader);
    assert_false(can_write(lock));
    assert_true(pls_rwlock_try_upgrade(lock));
    assert_false(can_read(lock));
    pls_rwlock_write_unlock(lock);

    struct visitor writer = {.lock = lock, .writes = true};
    pls_rwlock_read_lock(lock);
    writer.thread = start_sleeper(visit, &writer);
    assert_false(pls_rwlock_try_upgrade(lock));
    pls_rwlock_read_unlock(lock);
    dismiss(&writer);
    assert_true(can_write(lock));
}

TEST(only_a_sole_reader_that_no_writer_awaits_can_upgrade)
{
    check_upgrade(new_lock(argument), argument != NULL);
}

#define ADD_BOTH_WAYS(test) (SUITE_ADD(test), SUITE_ADD_WITH(test, "with slots", &yes))

int main(void)
{
    ADD_BOTH_WAYS(readers_share_and_shut_writers_out);
    ADD_BOTH_WAYS(failed_tries_leave_the_lock_as_it_was);
    ADD_BOTH_WAYS(reader_can_try_for_a_second_hold);
    SUITE_ADD(reader_can_hold_more_locks_than_it_has_slots);
    ADD_BOTH_WAYS(waiting_writer_goes_ahead_of_new_readers);
    ADD_BOTH_WAYS(writer_that_times_out_lets_readers_join_a_reader);
    SUITE_ADD(unlock_as_a_writer_times_out_strands_nobody);
    SUITE_ADD(frequent_reader_does_not_write_to_the_lock);
    SUITE_ADD(waiter_that_was_passed_over_gets_the_next_turn);
    SUITE_ADD(reader_past_the_most_holds_is_refused_or_waits);
    ADD_BOTH_WAYS(downgrade_lets_readers_in_and_keeps_writers_out);
    ADD_BOTH_WAYS(only_a_sole_reader_that_no_writer_awaits_can_upgrade);
    return suite_run("rwlock");
}
