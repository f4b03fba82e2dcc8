/*
 * THREADS threads lock once each, and the first of them ROUNDS times. Nobody is left asleep. With
 * HELD, the first also holds the mutex while it starts the others. With COUNTING, an earlier
 * waiter has made the mutex count its unlocks.
 */
#include <assert.h>
#include <pthread.h>

#include <plsync/mutex.h>

#ifndef THREADS
#define THREADS 2
#endif
#ifndef ROUNDS
#define ROUNDS 1
#endif

static pls_mutex_t mutex;
static int sections;

static void *take_turn(void *unused)
{
    pls_mutex_lock(&mutex);
    sections++;
    pls_mutex_unlock(&mutex);
    return unused;
}

int main(void)
{
    pthread_t others[THREADS - 1];
#ifdef COUNTING
    pls_store(&mutex.word, 2 * PLS_IMPL_MUTEX_HELD, PLS_NONCOMPETING);
#endif
#ifdef HELD
    pls_mutex_lock(&mutex);
#endif
    for (int i = 0; i < THREADS - 1; i++)
        pthread_create(&others[i], NULL, take_turn, NULL);
#ifdef HELD
    pls_mutex_unlock(&mutex);
#endif
    for (int i = 0; i < ROUNDS; i++)
        take_turn(NULL);
    for (int i = 0; i < THREADS - 1; i++)
        pthread_join(others[i], NULL);
    assert(sections == THREADS - 1 + ROUNDS);
    assert(pls_mutex_trylock(&mutex));
    return 0;
}
