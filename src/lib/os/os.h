/*
 * What libplsync needs from an operating system. One file for each provides it.
 *
 * None of these changes errno or is a cancellation point. Times are nanoseconds on a monotonic
 * clock, as in pls_deadline_t.
 */
#ifndef PLSYNC_OS_OS_H
#define PLSYNC_OS_OS_H

#include <plsync/atomic.h>

#define PLS_IMPL_NEVER UINT64_MAX

/* Whether a sleep can be much shorter than a millisecond. On Windows it may last 16. */
#ifdef _WIN32
#define PLS_IMPL_OS_CAN_NAP false
#else
#define PLS_IMPL_OS_CAN_NAP true
#endif

uint64_t pls_impl_os_now(void);

/* Not null, and no other living thread's. The same in every copy of the library and after fork. */
void *pls_impl_os_thread(void);

/* One more than the number of the CPU that the thread is on, or 0 if the system does not say. */
uint32_t pls_impl_os_cpu(void);

/*
 * Sleeps if `word` holds `expected`, until a wake or the deadline. To a waker the test and the
 * sleep are one step. Returns false only if the deadline has passed; true may be for no reason.
 * It orders nothing, so load the word again.
 */
bool pls_impl_os_wait(const pls_atomic_u32 *word, uint32_t expected, uint64_t deadline);

/*
 * These wake at least one, or all, of the sleepers on `word`. They do not touch it, as it may be
 * gone.
 */
void pls_impl_os_wake_one(const pls_atomic_u32 *word);
void pls_impl_os_wake_all(const pls_atomic_u32 *word);

/*
 * Acts as a full fence in every thread of the process, each at some point during the call. Takes
 * microseconds, and interrupts the threads that are running. Returns false if the system has no
 * such call or refuses it, which a sandbox may start doing at any time.
 */
bool pls_impl_os_heavy_fence(void);

/* Called once by each copy of the library as it is loaded. `after_fork` runs in the child. */
void pls_impl_os_start(void (*before_fork)(void), void (*after_fork)(void));

/*
 * A process may hold several copies of the library, one in each shared object that linked the
 * archive. Each has a pls_impl_own_table. This returns that of the copy that was loaded first,
 * and sees to it that the copy stays loaded. One file for each object format provides it.
 */
struct pls_impl_process *pls_impl_os_first_table(void);

#endif
