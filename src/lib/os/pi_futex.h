/*
 * priority_mutex.h on a priority-inheriting futex, for Linux and for the model of it.
 *
 *   word              the mutex is
 *   0                 free
 *   a thread's id     held
 *   id + PI_WAITERS   held, and the kernel may have waiters. Only the kernel may change the word
 *
 * The kernel hands the mutex over, and so orders the two sections.
 */
#ifndef PLSYNC_OS_PI_FUTEX_H
#define PLSYNC_OS_PI_FUTEX_H

#include <plsync/priority_mutex.h>

#include "os.h"

#define PI_WAITERS 0x80000000U

/* The file that includes this one defines them. */
static uint32_t thread_id(void);
/* Returns PLS_IMPL_WOKEN as the holder, and PLS_IMPL_NOT_WOKEN if it is worth another try. */
static pls_impl_sleep_t kernel_lock(pls_atomic_u32 *word, uint64_t deadline);
static void kernel_unlock(pls_atomic_u32 *word);

bool pls_impl_priority_mutex_acquire(pls_priority_mutex_t *mutex, uint64_t deadline)
{
    for (pls_impl_sleep_t last = PLS_IMPL_NOT_WOKEN; last != PLS_IMPL_WOKEN;) {
        uint32_t word = 0;
        if (pls_cas(&mutex->word, &word, thread_id(), PLS_WEAKENED(PLS_NONLOOP, PLS_ACQUIRE)))
            break;
        if (deadline == 0 || last == PLS_IMPL_TIMED_OUT)
            return false;
        last = kernel_lock(&mutex->word, deadline);
    }
    return true;
}

void pls_impl_priority_mutex_release(pls_priority_mutex_t *mutex)
{
    uint32_t word = thread_id();
    if (!pls_cas(&mutex->word, &word, 0, PLS_WEAKENED(PLS_NONLOOP, PLS_RELEASE)))
        kernel_unlock(&mutex->word);
}

#endif
