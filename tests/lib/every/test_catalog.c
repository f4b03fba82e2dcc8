/* Every algorithm in the catalog keeps its promises. */
#include <stdatomic.h>

#include "common/suite.h"
#include "lib/support/promises.h"

static bool excludes_with(const struct catalog_entry *entry, unsigned threads, bool trying)
{
    struct subject lock = subject_create(entry, threads);
    bool kept = lock_excludes(&lock, trying);
    subject_destroy(&lock);
    return kept;
}

TEST(two_threads_exclude_each_other)
{
    assert_true(excludes_with(argument, 2, false));
}

TEST(eight_threads_exclude_each_other_and_finish)
{
    assert_true(excludes_with(argument, 8, false));
}

TEST(trylock_and_lock_exclude_each_other)
{
    assert_true(excludes_with(argument, 3, true));
}

TEST(trylock_takes_a_free_lock)
{
    struct subject lock = subject_create(argument, 1);
    for (int i = 0; i < 3; i++) {
        assert_true(subject_try(&lock, 0));
        subject_release(&lock, 0);
    }
    subject_destroy(&lock);
}

TEST(failed_trylock_leaves_lock_as_it_was)
{
    assert_true(failed_try_changes_nothing(argument));
}

TEST(waiters_enter_in_order_of_arrival)
{
    for (int i = 0; i < 3; i++)
        assert_true(lock_admits_in_order_of_arrival(argument));
}

TEST(locks_can_be_released_in_any_order)
{
    struct subject locks[3];
    for (unsigned i = 0; i < 3; i++)
        locks[i] = subject_create(argument, 2);
    for (unsigned first = 0; first < 3; first++) {
        for (unsigned i = 0; i < 3; i++)
            subject_acquire(&locks[i], 0);
        for (unsigned i = 0; i < 3; i++)
            subject_release(&locks[(first + i) % 3], 0);
    }
    assert_true(lock_excludes(&locks[1], false));
    for (unsigned i = 0; i < 3; i++)
        subject_destroy(&locks[i]);
}

enum {
    OWNERS = 2,
    SHARED_OBJECTS = 40
};

struct counted {
    struct subject lock;
    atomic_uint arrived;
    unsigned references;
};

static void drop_references(void *context, unsigned id)
{
    struct counted *objects = context;
    for (struct counted *object = objects; object < objects + SHARED_OBJECTS; object++) {
        /* A copy, since the last owner clears the original. */
        struct subject lock = object->lock;
        atomic_fetch_add(&object->arrived, 1);
        for (unsigned spins = 0; atomic_load(&object->arrived) < OWNERS; spins++) {
            if (spins > 2000)
                sleep_microseconds(10);
        }
        subject_acquire(&lock, id);
        bool last = --object->references == 0;
        subject_release(&lock, id);
        if (last)
            subject_unmap(&object->lock);
    }
}

TEST(last_owner_can_unmap_the_lock)
{
    struct counted objects[SHARED_OBJECTS];
    for (unsigned i = 0; i < SHARED_OBJECTS; i++)
        objects[i] = (struct counted){subject_create(argument, OWNERS), .references = OWNERS};
    run_threads(OWNERS, drop_references, objects);
    for (unsigned i = 0; i < SHARED_OBJECTS; i++) {
        assert_null(objects[i].lock.object);
        subject_destroy(&objects[i].lock);
    }
}

TEST(reused_barrier_keeps_threads_in_step)
{
    static const unsigned counts[] = {1, 2, 3, 5, 7, 8};
    for (size_t i = 0; i < sizeof counts / sizeof *counts; i++)
        assert_true(barrier_keeps_threads_in_step(argument, counts[i]));
}

TEST(reads_are_never_torn)
{
    static const size_t shapes[][2] = {{0, 32}, {3, 5}, {1, 30}, {4, 16}, {7, 2048}};
    struct subject lock = subject_create(argument, 4);
    for (size_t i = 0; i < sizeof shapes / sizeof *shapes; i++)
        assert_true(seqlock_reads_are_whole(&lock, shapes[i][0], shapes[i][1]));
    subject_destroy(&lock);
}

static void add_lock_tests(const struct catalog_entry *lock)
{
    SUITE_ADD_WITH(two_threads_exclude_each_other, lock->name, lock);
    SUITE_ADD_WITH(eight_threads_exclude_each_other_and_finish, lock->name, lock);
    SUITE_ADD_WITH(locks_can_be_released_in_any_order, lock->name, lock);
    SUITE_ADD_WITH(last_owner_can_unmap_the_lock, lock->name, lock);
    if (lock->traits & CATALOG_FIFO)
        SUITE_ADD_WITH(waiters_enter_in_order_of_arrival, lock->name, lock);
    if (lock->try_acquire != NULL) {
        SUITE_ADD_WITH(trylock_takes_a_free_lock, lock->name, lock);
        SUITE_ADD_WITH(trylock_and_lock_exclude_each_other, lock->name, lock);
        SUITE_ADD_WITH(failed_trylock_leaves_lock_as_it_was, lock->name, lock);
    }
}

int main(void)
{
    for (const struct catalog_entry *const *entry = catalog; *entry != NULL; entry++) {
        if ((*entry)->kind == CATALOG_LOCK)
            add_lock_tests(*entry);
        else if ((*entry)->kind == CATALOG_BARRIER)
            SUITE_ADD_WITH(reused_barrier_keeps_threads_in_step, (*entry)->name, *entry);
        else
            SUITE_ADD_WITH(reads_are_never_torn, (*entry)->name, *entry);
    }
    return suite_run("catalog");
}
