/*
 * A waiter's deadline races with the unlock, at whichever stage of its wait NANOSECONDS picks. It
 * either holds the mutex or has left no trace. With -D PATIENT, a second waiter must still get in.
 */
#include <assert.h>
#include <pthread.h>

#include <plsync/mutex.h>

#ifndef NANOSECONDS
#define NANOSECONDS 1
#endif

static pls_mutex_t mutex;
static int sections;

static void *wait_briefly(void *unused)
{
    if (pls_mutex_lock_until(&mutex, pls_deadline_in(NANOSECONDS))) {
        sections++;
        pls_mutex_unlock(&mutex);
    }
    return unused;
}

static void *wait_patiently(void *unused)
{
#ifdef PATIENT
    pls_mutex_lock(&mutex);
    sections++;
    pls_mutex_unlock(&mutex);
#endif
    return unused;
}

int main(void)
{
    pthread_t brief, patient;
    pls_mutex_lock(&mutex);
    pthread_create(&brief, NULL, wait_briefly, NULL);
    pthread_create(&patient, NULL, wait_patiently, NULL);
    sections++;
    pls_mutex_unlock(&mutex);
    pthread_join(brief, NULL);
    pthread_join(patient, NULL);
    assert(pls_mutex_trylock(&mutex));
    return 0;
}
