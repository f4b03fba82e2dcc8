/*
 * With -D PLS_IMPL_PATIENCE=0 a waiter is owed the mutex as soon as it has flagged it. An unlock
 * that finds the flag must then leave the mutex to it, and not to the thread that unlocked.
 */
#include <assert.h>
#include <pthread.h>

#include <plsync/mutex.h>

static pls_mutex_t mutex;
static bool was_served;

static void *take_turn(void *unused)
{
    pls_mutex_lock(&mutex);
    was_served = true;
    pls_mutex_unlock(&mutex);
    return unused;
}

int main(void)
{
    pthread_t other;
    pls_mutex_lock(&mutex);
    pthread_create(&other, NULL, take_turn, NULL);
    pls_await_ne(&mutex.word, PLS_IMPL_MUTEX_HELD, PLS_HINT);
    pls_mutex_unlock(&mutex);
    if (pls_mutex_trylock(&mutex)) {
        assert(was_served);
        pls_mutex_unlock(&mutex);
    }
    pthread_join(other, NULL);
    return 0;
}
