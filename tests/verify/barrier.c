/*
 * THREADS threads go through ROUNDS rounds of a sleeping barrier, and read what their neighbours
 * wrote before each. Thread 0 destroys and frees the barrier as soon as its last wait returns.
 */
#include <assert.h>
#include <pthread.h>
#include <stdlib.h>

#include <plsync/barrier.h>

#ifndef THREADS
#define THREADS 2
#endif
#ifndef ROUNDS
#define ROUNDS 2
#endif

static pls_barrier_t *barrier;
static int written[ROUNDS][THREADS];
static int chosen[ROUNDS];

static void *take_part(void *context)
{
    uintptr_t id = (uintptr_t)context;
    for (int round = 0; round < ROUNDS; round++) {
        written[round][id] = 1;
        if (pls_barrier_wait(barrier))
            chosen[round]++;
        assert(written[round][(id + 1) % THREADS] == 1);
    }
    if (id == 0) {
        pls_barrier_destroy(barrier);
        free(barrier);
    }
    return NULL;
}

int main(void)
{
    barrier = malloc(sizeof *barrier);
    pls_barrier_init(barrier, THREADS);
    pthread_t threads[THREADS];
    for (uintptr_t id = 0; id < THREADS; id++)
        pthread_create(&threads[id], NULL, take_part, (void *)id);
    for (int id = 0; id < THREADS; id++)
        pthread_join(threads[id], NULL);
    for (int round = 0; round < ROUNDS; round++)
        assert(chosen[round] == 1);
    return 0;
}
