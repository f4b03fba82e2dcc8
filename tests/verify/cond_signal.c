/*
 * A signal, sent after the unlock, reaches a waiter however the two interleave. With -D TIMED the
 * waiter's deadline races with it too.
 */
#include <pthread.h>

#include <plsync/cond.h>

static pls_mutex_t mutex;
static pls_cond_t cond;
static bool ready;

static void *announce(void *unused)
{
    pls_mutex_lock(&mutex);
    ready = true;
    pls_mutex_unlock(&mutex);
    pls_cond_signal(&cond);
    return unused;
}

int main(void)
{
    pthread_t other;
    pls_mutex_lock(&mutex);
    pthread_create(&other, NULL, announce, NULL);
#ifdef TIMED
    pls_cond_wait_until(&cond, &mutex, pls_deadline_in(1));
#endif
    while (!ready)
        pls_cond_wait(&cond, &mutex);
    pls_mutex_unlock(&mutex);
    pthread_join(other, NULL);
    return 0;
}
