/*
 * The hasty thread sees a free mutex, but may make its exchange as late as when the patient one is
 * asleep on it, or has been offered it. It never waits, so only its recovery can make up for that.
 */
#include <assert.h>
#include <pthread.h>

#include <plsync/mutex.h>

static pls_mutex_t mutex;
static int sections;

static void *take_turn(void *deadline) PLS_NO_THREAD_SAFETY_ANALYSIS
{
    if (pls_mutex_lock_until(&mutex, *(pls_deadline_t *)deadline)) {
        sections++;
        pls_mutex_unlock(&mutex);
    }
    return NULL;
}

int main(void)
{
    pls_deadline_t now = pls_deadline_in(0), never = pls_deadline_never();
    pthread_t hasty, patient;
    pthread_create(&hasty, NULL, take_turn, &now);
    pls_mutex_lock(&mutex);
    pthread_create(&patient, NULL, take_turn, &never);
    sections++;
    pls_mutex_unlock(&mutex);
    pthread_join(hasty, NULL);
    pthread_join(patient, NULL);
    assert(sections >= 2);
    return 0;
}
