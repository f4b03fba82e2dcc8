/*
 * With -D PLS_IMPL_PATIENCE=0 a waiter is owed the mutex as soon as it has flagged it. An unlock
 * that finds the flag must then leave the mutex to it, and not to the thread that unlocked.
 *
 * With FORKED the waiter is lost in a fork(), and the mutex must not stay reserved for it.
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
    pls_mutex_lock(&mutex);
#ifdef FORKED
    pls_fetch_or(&mutex.word, PLS_IMPL_MUTEX_SLEEPERS | PLS_IMPL_MUTEX_STAMP, PLS_NONCOMPETING);
    pls_mutex_unlock(&mutex);
    assert(pls_mutex_trylock(&mutex));
    return 0;
#endif
    pthread_t other;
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
