/*
 * What libplsync needs from an operating system. One file for each provides it.
 *
 * None of these changes errno, calls malloc() or is a cancellation point. Times are nanoseconds on
 * a monotonic clock, as in pls_deadline_t.
 */
#ifndef PLSYNC_OS_OS_H
#define PLSYNC_OS_OS_H

#include <plsync/atomic.h>

#define PLS_IMPL_NEVER UINT64_MAX

uint64_t pls_impl_os_now(void);

/* Not 0, under 2^31, and different in the child of a fork(). */
uint32_t pls_impl_os_process(void);

/* Not null, and no other living thread's. The same in every copy of the library and after fork. */
void *pls_impl_os_thread(void);

/* Zeroed memory that is aligned to a cache line and outlives this copy of the library, or null. */
void *pls_impl_os_map(size_t size);

/*
 * A sleeper is in one or more groups, a bit each, and a wake is for the sleepers in one of them.
 * A system may ignore groups, and wake any sleeper.
 */
#define PLS_IMPL_EVERYONE UINT32_MAX

typedef enum {
    PLS_IMPL_WOKEN,     /* It may have taken a wake that was meant for one sleeper. */
    PLS_IMPL_NOT_WOKEN, /* The word had changed, or a signal came. */
    PLS_IMPL_TIMED_OUT
} pls_impl_sleep_t;

/*
 * Sleeps if `word` holds `expected`, until a wake or the deadline. To a waker the test and the
 * sleep are one step. It orders nothing, and may return for no reason, so load the word again.
 */
pls_impl_sleep_t pls_impl_os_wait(const pls_atomic_u32 *word, uint32_t expected, uint32_t groups,
                                  uint64_t deadline);

/* These two do not touch `word`, as it may be gone. The first is false only if it woke nobody. */
bool pls_impl_os_wake_one(const pls_atomic_u32 *word, uint32_t group);
void pls_impl_os_wake_all(const pls_atomic_u32 *word, uint32_t group);

/* False only if nobody is asleep on `word`, as after a fork() or while a sleeper is in a handler.
 */
bool pls_impl_os_has_sleepers(const pls_atomic_u32 *word);

/*
 * The system's file also defines the functions that <plsync/priority_mutex.h> declares, and those
 * for a thread's serial number in <plsync/impl/thread.h>.
 */

#endif
