/*
 * One unlock against one waiter that is on its way to sleep, over and over, with spinning off.
 * The library is compiled into the test for that. The argument, if any, is the number of rounds.
 */
#include <stdlib.h>

#include "common/suite.h"
#include "lib/support/sleepers.h"

static unsigned rounds = 2000;

static struct {
    PLS_CACHE_ALIGNED pls_mutex_t mutex;
    unsigned sections;
    PLS_CACHE_ALIGNED pls_atomic_u32 started;
    PLS_CACHE_ALIGNED pls_atomic_u32 finished;
} scene;

static void *arrive(void *unused)
{
    for (unsigned round = 1; round <= rounds; round++) {
        pls_await_eq(&scene.started, round, PLS_LOOP);
        pls_mutex_lock(&scene.mutex);
        scene.sections++;
        pls_mutex_unlock(&scene.mutex);
        pls_store(&scene.finished, round, PLS_LOOP);
    }
    return unused;
}

/* No second unlock comes to the rescue of a waiter that the first one missed. */
TEST(unlock_never_strands_an_arriving_waiter)
{
    pthread_t waiter = start_thread(arrive, NULL);
    for (unsigned round = 1; round <= rounds; round++) {
        /* A mutex that has had long waits unlocks atomically, and this is about the other way. */
        scene.mutex = (pls_mutex_t)PLS_MUTEX_INIT;
        pls_mutex_lock(&scene.mutex);
        pls_store(&scene.started, round, PLS_LOOP);
        for (unsigned delay = round % 96; delay > 0; delay--)
            pls_spin_hint();
        pls_mutex_unlock(&scene.mutex);
        pls_await_eq(&scene.finished, round, PLS_LOOP);
    }
    join_thread(waiter);
    assert_int_equal(scene.sections, rounds);
    assert_true(is_free(&scene.mutex));
}

int main(int argc, char **argv)
{
    if (argc > 1)
        rounds = (unsigned)strtoul(argv[1], NULL, 10);
    SUITE_ADD(unlock_never_strands_an_arriving_waiter);
    return suite_run("arrival");
}
