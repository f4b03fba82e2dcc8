/* Looks into the parking table, so that a test can wait for a thread to reach a given stage. */
#ifndef TESTS_LIB_QUEUES_H
#define TESTS_LIB_QUEUES_H

#include <plsync/mutex.h>

#include "lib/parking.h"
#include "progress.h"

struct queue {
    unsigned length;
    bool is_starving; /* Its first waiter has asked for a hand-off. */
};

static inline struct queue queue_of(void *object)
{
    struct queue queue = {0};
    /* The library's own accesses to the table are hidden from ThreadSanitizer too. */
    pls_impl_tsan_before_unordered((char *)object);
    bucket_t *bucket = pls_impl_bucket_lock(object);
    const parker_t *first = pls_impl_queue_first(bucket, object);
    if (first != NULL) {
        queue.is_starving = peek(&first->state) == PARKER_STARVING;
        queue.length = 1;
        for (const parker_t *other = first->next; other != first; other = other->next)
            queue.length++;
    }
    pls_impl_bucket_unlock(bucket);
    pls_impl_tsan_after_unordered(object);
    return queue;
}

/* Whether nothing is left of the waits for `mutex`. No other mutex may have waiters. */
static inline bool is_forgotten(pls_mutex_t *mutex)
{
    return queue_of(mutex).length == 0 && peek(pls_impl_mutex_alerts(mutex)) == 0;
}

/* What an unlock does when it loads the alert just too early: it frees the mutex and no more. */
static inline void unlock_and_miss_alert(pls_mutex_t *mutex) PLS_IMPL_UNLOCKS(mutex)
{
    pls_impl_tsan_before_unlock(mutex, PLS_IMPL_TSAN_WRITE);
    pls_store(&mutex->word, PLS_IMPL_MUTEX_FREE, PLS_LOOP);
    pls_impl_tsan_after_unlock(mutex, PLS_IMPL_TSAN_WRITE);
}

static inline void *lock_and_unlock(void *mutex)
{
    pls_mutex_lock((pls_mutex_t *)mutex);
    pls_mutex_unlock((pls_mutex_t *)mutex);
    return NULL;
}

/* Starts `body(argument)`, and returns once the queue for `object` has grown. */
static inline pthread_t start_waiter(void *object, void *(*body)(void *), void *argument)
{
    unsigned before = queue_of(object).length;
    pthread_t thread = start_thread(body, argument);
    AWAIT(queue_of(object).length > before);
    return thread;
}

#endif
