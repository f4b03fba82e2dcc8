/* What the sleeping barrier promises beyond the catalog's tests of every barrier. */
#include <errno.h>

#include <plsync/barrier.h>

#include "common/pages.h"
#include "common/suite.h"
#include "lib/support/progress.h"

enum {
    THREADS = 5,
    ROUNDS = 100
};

TEST(init_refuses_impossible_counts)
{
    pls_barrier_t barrier;
    assert_int_equal(pls_barrier_init(&barrier, 0), EINVAL);
    assert_int_equal(pls_barrier_init(&barrier, PLS_BARRIER_MAX + 1), EINVAL);
    assert_int_equal(pls_barrier_init(&barrier, PLS_BARRIER_MAX), 0);
    pls_barrier_destroy(&barrier);
}

struct meeting {
    pls_barrier_t barrier;
    pls_atomic_u32 calls;
    pls_atomic_u32 chosen;
    pls_atomic_u32 faults;
    unsigned rounds[THREADS];
};

static void keep_step(void *context, unsigned id)
{
    struct meeting *meeting = context;
    for (unsigned round = 1; round <= ROUNDS; round++) {
        /* A straggler sends the others to sleep. */
        if (round % 16 == id)
            sleep_microseconds(500);
        meeting->rounds[id] = round;
        if (pls_barrier_wait(&meeting->barrier))
            count(&meeting->chosen);
        if (meeting->rounds[(id + 1) % THREADS] != round)
            count(&meeting->faults);
        pls_barrier_wait(&meeting->barrier);
    }
}

TEST(threads_keep_step_as_the_counts_wrap)
{
    static const uint32_t starts[] = {UINT32_MAX - 1, UINT32_MAX - 42, INT32_MAX - 1};
    for (size_t i = 0; i < sizeof starts / sizeof *starts; i++) {
        struct meeting meeting = {.calls = {0}};
        pls_barrier_init(&meeting.barrier, THREADS);
        pls_store(&meeting.barrier.released, starts[i], PLS_NONCOMPETING);
        pls_store(&meeting.barrier.arrived, starts[i], PLS_NONCOMPETING);
        pls_store(&meeting.barrier.left, starts[i], PLS_NONCOMPETING);
        run_threads(THREADS, keep_step, &meeting);
        pls_barrier_destroy(&meeting.barrier);
        assert_int_equal(peek(&meeting.faults), 0);
        assert_int_equal(peek(&meeting.chosen), ROUNDS);
    }
}

static void join_any_round(void *context, unsigned id)
{
    (void)id;
    struct meeting *meeting = context;
    while (count(&meeting->calls) < 3 * 10 * ROUNDS) {
        if (pls_barrier_wait(&meeting->barrier))
            count(&meeting->chosen);
    }
}

TEST(more_threads_than_a_round_has_can_share_it)
{
    struct meeting meeting = {.calls = {0}};
    pls_barrier_init(&meeting.barrier, 3);
    run_threads(7, join_any_round, &meeting);
    assert_int_equal(peek(&meeting.chosen), 10 * ROUNDS);
}

struct farewell {
    pls_barrier_t *barriers[ROUNDS];
    pls_atomic_u32 out[ROUNDS];
};

static void unmap_if_first_out(void *context, unsigned id)
{
    struct farewell *farewell = context;
    for (unsigned i = 0; i < ROUNDS; i++) {
        if (i % 8 == id)
            sleep_microseconds(300);
        pls_barrier_wait(farewell->barriers[i]);
        if (count(&farewell->out[i]) == 0) {
            pls_barrier_destroy(farewell->barriers[i]);
            unmap_pages(farewell->barriers[i], sizeof(pls_barrier_t));
        }
    }
}

TEST(first_thread_out_can_unmap_it)
{
    struct farewell farewell = {.out = {{0}}};
    for (unsigned i = 0; i < ROUNDS; i++) {
        farewell.barriers[i] = map_pages(sizeof(pls_barrier_t));
        pls_barrier_init(farewell.barriers[i], THREADS);
    }
    run_threads(THREADS, unmap_if_first_out, &farewell);
    assert_int_equal(peek(&farewell.out[ROUNDS - 1]), THREADS);
}

int main(void)
{
    SUITE_ADD(init_refuses_impossible_counts);
    SUITE_ADD(threads_keep_step_as_the_counts_wrap);
    SUITE_ADD(more_threads_than_a_round_has_can_share_it);
    SUITE_ADD(first_thread_out_can_unmap_it);
    return suite_run("barrier");
}
