/* A child of fork() has one thread, and none of the waiters that its parent had. */
#include <plsync/plsync.h>

#include "common/suite.h"
#include "lib/support/child.h"
#include "lib/support/sleepers.h"

static pls_mutex_t mutex;

/* The relock would hang if the unlock handed the mutex to a thread that is gone. */
static int unlock_and_relock(const void *unused) PLS_NO_THREAD_SAFETY_ANALYSIS
{
    (void)unused;
    pls_mutex_unlock(&mutex);
    bool was_free = is_free(&mutex);
    lock_and_unlock(&mutex);
    return was_free ? 0 : 1;
}

TEST(child_relocks_a_mutex_that_had_waiters)
{
    pls_mutex_lock(&mutex);
    pthread_t first = start_sleeper(lock_and_unlock, &mutex);
    pthread_t second = start_sleeper(lock_and_unlock, &mutex);
    int status = in_child(unlock_and_relock, NULL);
    pls_mutex_unlock(&mutex);
    join_thread(first);
    join_thread(second);
    assert_int_equal(status, 0);
}

static pls_cond_t cond;

static void *wait_once(void *unused)
{
    pls_mutex_lock(&mutex);
    pls_cond_wait(&cond, &mutex);
    pls_mutex_unlock(&mutex);
    return unused;
}

static int signal_and_wait(const void *unused) PLS_NO_THREAD_SAFETY_ANALYSIS
{
    (void)unused;
    pls_cond_broadcast(&cond);
    return pls_cond_wait_until(&cond, &mutex, pls_deadline_in(MILLISECONDS));
}

TEST(child_uses_a_cond_that_had_a_waiter)
{
    pthread_t waiter = start_sleeper(wait_once, NULL);
    pls_mutex_lock(&mutex);
    int status = in_child(signal_and_wait, NULL);
    pls_cond_signal(&cond);
    pls_mutex_unlock(&mutex);
    join_thread(waiter);
    assert_int_equal(status, 0);
}

static pls_recursive_mutex_t recursive;

static int relock_recursive(const void *unused) PLS_NO_THREAD_SAFETY_ANALYSIS
{
    (void)unused;
    return pls_recursive_mutex_trylock(&recursive) ? 0 : 1;
}

TEST(child_still_owns_a_recursive_mutex)
{
    pls_recursive_mutex_lock(&recursive);
    int status = in_child(relock_recursive, NULL);
    pls_recursive_mutex_unlock(&recursive);
    assert_int_equal(status, 0);
}

static pls_mutex_t guarded_by_handlers;

static void lock_for_fork(void) PLS_NO_THREAD_SAFETY_ANALYSIS
{
    pls_mutex_lock(&guarded_by_handlers);
}

static void unlock_after_fork(void) PLS_NO_THREAD_SAFETY_ANALYSIS
{
    pls_mutex_unlock(&guarded_by_handlers);
}

/* As a library that is fork-safe does, and as early as one can without asking for a priority. */
__attribute__((constructor)) static void register_handlers(void)
{
    pthread_atfork(lock_for_fork, unlock_after_fork, unlock_after_fork);
}

static int relock_guarded(const void *unused)
{
    (void)unused;
    lock_and_unlock(&guarded_by_handlers);
    return 0;
}

static void *hammer(void *stop)
{
    while (!peek(stop)) {
        pls_mutex_lock(&guarded_by_handlers);
        sleep_microseconds(300);
        pls_mutex_unlock(&guarded_by_handlers);
    }
    return NULL;
}

TEST(fork_handlers_may_hold_a_contended_mutex)
{
    pls_atomic_u32 stop = {0};
    pthread_t threads[] = {start_thread(hammer, &stop), start_thread(hammer, &stop)};
    int failures = 0;
    for (int i = 0; i < 10; i++)
        failures += in_child(relock_guarded, NULL) != 0;
    count(&stop);
    join_thread(threads[0]);
    join_thread(threads[1]);
    assert_int_equal(failures, 0);
}

static pls_priority_mutex_t priority;

static void *lock_priority_once(void *unused)
{
    pls_priority_mutex_lock(&priority);
    pls_priority_mutex_unlock(&priority);
    return unused;
}

static int relock_priority(const void *unused) PLS_NO_THREAD_SAFETY_ANALYSIS
{
    (void)unused;
    pls_priority_mutex_unlock(&priority);
    return pls_priority_mutex_trylock(&priority) ? 0 : 1;
}

TEST(child_relocks_a_priority_mutex_that_had_a_waiter)
{
    pls_priority_mutex_lock(&priority);
    pthread_t waiter = start_sleeper(lock_priority_once, NULL);
    int status = in_child(relock_priority, NULL);
    pls_priority_mutex_unlock(&priority);
    join_thread(waiter);
    assert_int_equal(status, 0);
}

static pls_rwlock_t lock;

static int use_afresh(const void *unused) PLS_NO_THREAD_SAFETY_ANALYSIS
{
    (void)unused;
    lock = (pls_rwlock_t)PLS_RWLOCK_INIT;
    read_often(&lock);
    return pls_rwlock_write_trylock(&lock) ? 0 : 1;
}

TEST(rwlock_that_the_child_sets_up_afresh_has_no_old_readers)
{
#ifdef PLS_IMPL_THREAD_SANITIZER
    skip(); /* It does not know that a store makes a new lock. */
#endif
    read_often(&lock);
    pls_rwlock_read_lock(&lock);
    int status = in_child(use_afresh, NULL);
    pls_rwlock_read_unlock(&lock);
    assert_int_equal(status, 0);
}

int main(void)
{
    SUITE_ADD(child_relocks_a_mutex_that_had_waiters);
    SUITE_ADD(child_uses_a_cond_that_had_a_waiter);
    SUITE_ADD(child_still_owns_a_recursive_mutex);
    SUITE_ADD(fork_handlers_may_hold_a_contended_mutex);
    SUITE_ADD(child_relocks_a_priority_mutex_that_had_a_waiter);
    SUITE_ADD(rwlock_that_the_child_sets_up_afresh_has_no_old_readers);
    return suite_run("fork");
}
