/* The trials that the catalog passes can fail: each catches an algorithm that is broken its way. */
#include "common/suite.h"
#include "lib/support/promises.h"

extern const struct catalog_entry catalog_entry_test_then_set;
extern const struct catalog_entry catalog_entry_barging;
extern const struct catalog_entry catalog_entry_leaky_barrier;
extern const struct catalog_entry catalog_entry_generous_barrier;
extern const struct catalog_entry catalog_entry_trusting_seqlock;

/* A race needs luck, so a trial may be repeated this often before it counts as blind. */
enum {
    ATTEMPTS = 1000
};

#define assert_caught(promise_kept)                   \
    do {                                              \
        int attempts = 0;                             \
        while (attempts < ATTEMPTS && (promise_kept)) \
            attempts++;                               \
        assert_true(attempts < ATTEMPTS);             \
    } while (0)

TEST(lock_that_tests_and_sets_in_two_steps_is_caught)
{
    struct subject lock = subject_create(&catalog_entry_test_then_set, 2);
    assert_caught(lock_excludes(&lock, false));
    subject_destroy(&lock);
}

TEST(lock_that_lets_a_newcomer_barge_is_caught)
{
    assert_caught(lock_admits_in_order_of_arrival(&catalog_entry_barging));
}

TEST(trylock_that_leaves_a_mark_is_caught)
{
    assert_false(failed_try_changes_nothing(&catalog_entry_barging));
}

TEST(barrier_that_lets_threads_out_early_is_caught)
{
    assert_caught(barrier_keeps_threads_in_step(&catalog_entry_leaky_barrier, 3));
}

TEST(barrier_that_chooses_every_thread_is_caught)
{
    assert_false(barrier_keeps_threads_in_step(&catalog_entry_generous_barrier, 2));
}

TEST(seqlock_that_never_retries_is_caught)
{
    struct subject lock = subject_create(&catalog_entry_trusting_seqlock, 4);
    assert_caught(seqlock_reads_are_whole(&lock, 0, 2048));
    subject_destroy(&lock);
}

int main(void)
{
    SUITE_ADD(lock_that_tests_and_sets_in_two_steps_is_caught);
    SUITE_ADD(lock_that_lets_a_newcomer_barge_is_caught);
    SUITE_ADD(trylock_that_leaves_a_mark_is_caught);
    SUITE_ADD(barrier_that_lets_threads_out_early_is_caught);
    SUITE_ADD(barrier_that_chooses_every_thread_is_caught);
    SUITE_ADD(seqlock_that_never_retries_is_caught);
    return suite_run("broken");
}
