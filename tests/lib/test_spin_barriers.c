/* What the catalog's suites cannot see of the spin barriers: set-up, deep trees, wrapping. */
#include <errno.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#include <plsync/combining_barrier.h>
#include <plsync/dissemination_barrier.h>
#include <plsync/mcs_tree_barrier.h>
#include <plsync/sense_barrier.h>
#include <plsync/tournament_barrier.h>

#include "common/suite.h"

enum {
    ROUNDS = 6,
    MAX_THREADS = 67
};

struct trial {
    void *barrier;
    bool (*wait)(void *barrier, unsigned thread);
    unsigned threads;
    unsigned reached[2][MAX_THREADS]; /* Plain, so that ThreadSanitizer checks the ordering. */
    atomic_uint chosen[ROUNDS];
    atomic_uint stragglers;
};

static void meet(void *context, unsigned id)
{
    struct trial *trial = context;
    for (unsigned round = 0; round < ROUNDS; round++) {
        unsigned *reached = trial->reached[round % 2];
        reached[id] = round + 1;
        if (trial->wait(trial->barrier, id))
            atomic_fetch_add_explicit(&trial->chosen[round], 1, memory_order_relaxed);
        for (unsigned other = 0; other < trial->threads; other++) {
            if (reached[other] != round + 1)
                atomic_fetch_add(&trial->stragglers, 1);
        }
    }
}

static void assert_in_step(void *barrier, bool (*wait)(void *, unsigned), unsigned threads)
{
    struct trial trial = {.barrier = barrier, .wait = wait, .threads = threads};
    run_threads(threads, meet, &trial);
    assert_int_equal(atomic_load(&trial.stragglers), 0);
    for (unsigned round = 0; round < ROUNDS; round++)
        assert_int_equal(atomic_load(&trial.chosen[round]), 1);
}

/* On both sides of the counts at which a tree of fan 2 or 4 gains a level. */
static const unsigned counts[] = {1, 4, 6, 9, 15, 16, 17, 21, 22, 33, MAX_THREADS};

/* Exactly as many as asked for, so that AddressSanitizer sees a step past them, and not zeroed. */
static void *dirty_nodes(size_t bytes)
{
    void *nodes = malloc(bytes);
    if (nodes == NULL)
        give_up("out of memory");
    return memset(nodes, 1, bytes);
}

#define BARRIER_TESTS(name)                                                              \
    static bool name##_wait(void *barrier, unsigned thread)                              \
    {                                                                                    \
        return pls_##name##_barrier_wait(barrier, thread);                               \
    }                                                                                    \
    TEST(name##_refuses_no_threads_and_no_nodes)                                         \
    {                                                                                    \
        pls_##name##_barrier_t barrier;                                                  \
        pls_##name##_barrier_node_t node;                                                \
        assert_int_equal(pls_##name##_barrier_init(&barrier, &node, 0), EINVAL);         \
        assert_int_equal(pls_##name##_barrier_init(&barrier, NULL, 1), EINVAL);          \
        assert_int_equal(sizeof node % PLS_CACHE_LINE_SIZE, 0);                          \
    }                                                                                    \
    TEST(name##_keeps_any_count_in_step)                                                 \
    {                                                                                    \
        for (size_t i = 0; i < sizeof counts / sizeof *counts; i++) {                    \
            pls_##name##_barrier_t barrier;                                              \
            pls_##name##_barrier_node_t *nodes = dirty_nodes(counts[i] * sizeof *nodes); \
            assert_int_equal(pls_##name##_barrier_init(&barrier, nodes, counts[i]), 0);  \
            assert_in_step(&barrier, name##_wait, counts[i]);                            \
            free(nodes);                                                                 \
        }                                                                                \
    }

BARRIER_TESTS(combining)
BARRIER_TESTS(dissemination)
BARRIER_TESTS(tournament)
BARRIER_TESTS(mcs_tree)

TEST(barrier_for_no_threads_is_refused)
{
    pls_sense_barrier_t barrier;
    assert_int_equal(pls_sense_barrier_init(&barrier, 0), EINVAL);
    assert_int_equal(pls_sense_barrier_init(&barrier, 1), 0);
}

TEST(dissemination_stays_in_step_as_its_rounds_wrap)
{
    pls_dissemination_barrier_t barrier;
    pls_dissemination_barrier_node_t nodes[5];
    pls_dissemination_barrier_init(&barrier, nodes, 5);
    for (size_t i = 0; i < 5; i++) {
        nodes[i].round = UINT32_MAX - 2;
        for (size_t step = 0; step < 3; step++) {
            pls_store(&nodes[i].heard[step][0], UINT32_MAX - 3, PLS_NONCOMPETING);
            pls_store(&nodes[i].heard[step][1], UINT32_MAX - 2, PLS_NONCOMPETING);
        }
    }
    assert_in_step(&barrier, dissemination_wait, 5);
    assert_int_equal(nodes[0].round, ROUNDS - 3);
}

int main(void)
{
    SUITE_ADD(barrier_for_no_threads_is_refused);
    SUITE_ADD(combining_refuses_no_threads_and_no_nodes);
    SUITE_ADD(dissemination_refuses_no_threads_and_no_nodes);
    SUITE_ADD(tournament_refuses_no_threads_and_no_nodes);
    SUITE_ADD(mcs_tree_refuses_no_threads_and_no_nodes);
    SUITE_ADD(combining_keeps_any_count_in_step);
    SUITE_ADD(dissemination_keeps_any_count_in_step);
    SUITE_ADD(tournament_keeps_any_count_in_step);
    SUITE_ADD(mcs_tree_keeps_any_count_in_step);
    SUITE_ADD(dissemination_stays_in_step_as_its_rounds_wrap);
    return suite_run("spin barriers");
}
