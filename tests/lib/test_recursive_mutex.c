#include <plsync/recursive_mutex.h>

#include "common/suite.h"

static void *try_recursive(void *argument) PLS_NO_THREAD_SAFETY_ANALYSIS
{
    pls_recursive_mutex_t *mutex = argument;
    if (!pls_recursive_mutex_trylock(mutex))
        return NULL;
    pls_recursive_mutex_unlock(mutex);
    return mutex;
}

static bool another_thread_gets(pls_recursive_mutex_t *mutex)
{
    void *result = NULL;
    pthread_join(start_thread(try_recursive, mutex), &result);
    return result != NULL;
}

static void nest(pls_recursive_mutex_t *mutex) PLS_NO_THREAD_SAFETY_ANALYSIS
{
    pls_recursive_mutex_lock(mutex);
    pls_recursive_mutex_lock(mutex);
    assert_true(pls_recursive_mutex_trylock(mutex));
    assert_true(pls_recursive_mutex_lock_until(mutex, pls_deadline_in(0)));
    for (int depth = 4; depth > 0; depth--) {
        assert_false(another_thread_gets(mutex));
        pls_recursive_mutex_unlock(mutex);
    }
}

TEST(recursive_mutex_is_released_by_its_last_unlock)
{
    pls_recursive_mutex_t mutex = PLS_RECURSIVE_MUTEX_INIT;
    nest(&mutex);
    assert_true(another_thread_gets(&mutex));
}

static void relock_past_32_bits(pls_recursive_mutex_t *mutex) PLS_NO_THREAD_SAFETY_ANALYSIS
{
    pls_recursive_mutex_lock(mutex);
    mutex->relocks = UINT32_MAX - 1;
    for (int i = 0; i < 3; i++)
        pls_recursive_mutex_lock(mutex);
    for (int i = 0; i < 3; i++) {
        pls_recursive_mutex_unlock(mutex);
        assert_false(another_thread_gets(mutex));
    }
    mutex->relocks = 0;
    pls_recursive_mutex_unlock(mutex);
}

TEST(recursive_mutex_counts_past_32_bits)
{
    pls_recursive_mutex_t mutex = PLS_RECURSIVE_MUTEX_INIT;
    relock_past_32_bits(&mutex);
    assert_true(another_thread_gets(&mutex));
}

static void *lock_and_end(void *mutex) PLS_NO_THREAD_SAFETY_ANALYSIS
{
    pls_recursive_mutex_lock(mutex);
    return NULL;
}

/* The later threads get the first one's pthread_t. */
TEST(no_later_thread_owns_what_an_ended_one_held)
{
#ifdef PLS_IMPL_THREAD_SANITIZER
    skip(); /* It rightly objects to a thread that ends with a lock. */
#endif
    static pls_recursive_mutex_t mutex;
    join_thread(start_thread(lock_and_end, &mutex));
    for (int i = 0; i < 20; i++)
        assert_false(another_thread_gets(&mutex));
}

int main(void)
{
    SUITE_ADD(recursive_mutex_is_released_by_its_last_unlock);
    SUITE_ADD(recursive_mutex_counts_past_32_bits);
    SUITE_ADD(no_later_thread_owns_what_an_ended_one_held);
    return suite_run("recursive mutex");
}
