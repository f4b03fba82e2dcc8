/*
 * Two waiters queue behind a holder, so the second depends on the first to pass its turn on. With
 * -D NANOSECONDS=N the first has a deadline, and may give up instead.
 */
#include <pthread.h>

#include <plsync/mutex.h>

#ifndef NANOSECONDS
#define NANOSECONDS UINT64_MAX
#endif

static pls_mutex_t mutex;
static pls_atomic_u32 gave_up;
static int sections;

static void *take_turn(void *first)
{
    if (pls_mutex_lock_until(&mutex, pls_deadline_in(first ? NANOSECONDS : UINT64_MAX))) {
        sections++;
        pls_mutex_unlock(&mutex);
    } else {
        pls_store(&gave_up, 1, PLS_NONORDERING);
    }
    return NULL;
}

int main(void)
{
    pthread_t first, second;
    pls_mutex_lock(&mutex);
    pthread_create(&first, NULL, take_turn, &first);
    pls_waiter_t waiter = pls_waiter_start();
    while (pls_load(pls_impl_mutex_alerts(&mutex), PLS_HINT) == 0 && !pls_load(&gave_up, PLS_HINT))
        pls_wait(&waiter, 1);
    pthread_create(&second, NULL, take_turn, NULL);
    sections++;
    pls_mutex_unlock(&mutex);
    pthread_join(first, NULL);
    pthread_join(second, NULL);
    return 0;
}
