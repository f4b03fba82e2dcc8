/* Following other threads without a lock, and so without hiding a fault of the one under test. */
#ifndef TESTS_LIB_PROGRESS_H
#define TESTS_LIB_PROGRESS_H

#include <plsync/rwlock.h>

#include "common/threads.h"

/* Polls. The watchdog names the test if the condition never holds. */
#define AWAIT(condition) \
    while (!(condition)) \
    sleep_microseconds(100)

#define MILLISECONDS UINT64_C(1000000)

static inline uint32_t peek(const pls_atomic_u32 *word)
{
    return pls_load(word, PLS_HINT);
}

static inline uint32_t count(pls_atomic_u32 *word)
{
    return pls_fetch_add(word, 1, PLS_NONORDERING);
}

/* Lines `threads` threads up for the `round`th time, from 0, so that they start it together. */
static inline void line_up(pls_atomic_u32 *arrived, unsigned threads, unsigned round)
{
    count(arrived);
    pls_waiter_t waiter = pls_waiter_start();
    while (peek(arrived) < (round + 1) * threads)
        pls_wait(&waiter, 1);
}

/* Reads often enough for the calling thread to get a slot. */
static inline void read_often(pls_rwlock_t *lock)
{
    for (int i = 0; i < 64; i++) {
        pls_rwlock_read_lock(lock);
        pls_rwlock_read_unlock(lock);
    }
}

#endif
