/* Linux: futex and membarrier. */
#include <errno.h>
#include <limits.h>
#include <pthread.h>
#include <sched.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

#include "os.h"
#include "posix_clock.h"

/* From the kernel's ABI. A musl system need not have the headers that name them. */
enum {
    FUTEX_WAIT_PRIVATE = 128,
    FUTEX_WAKE_PRIVATE = 129,
    MEMBARRIER_PRIVATE_EXPEDITED = 1 << 3,
    MEMBARRIER_REGISTER_PRIVATE_EXPEDITED = 1 << 4
};

/*
 * Each futex call has its own idea of a timespec, whatever the width of the C library's time_t.
 * Timeouts are relative and short, so the older call serves wherever it exists.
 */
#if defined(SYS_futex) && !(defined(__x86_64__) && defined(__ILP32__))
#define FUTEX_CALL SYS_futex
typedef long kernel_time_t;
#elif defined(SYS_futex)
#define FUTEX_CALL SYS_futex
typedef int64_t kernel_time_t;
#else
#define FUTEX_CALL SYS_futex_time64
typedef int64_t kernel_time_t;
#endif

uint64_t pls_impl_os_now(void)
{
    return read_clock();
}

void *pls_impl_os_thread(void)
{
    return (void *)pthread_self();
}

uint32_t pls_impl_os_cpu(void)
{
    int saved_errno = errno;
    int cpu = sched_getcpu();
    errno = saved_errno;
    return (uint32_t)(cpu + 1);
}

/* Returns 0 or the error. */
static int futex(const pls_atomic_u32 *word, int operation, uint32_t value, const void *timeout)
{
    int saved_errno = errno;
    int error = syscall(FUTEX_CALL, word, operation, value, timeout, NULL, 0) < 0 ? errno : 0;
    errno = saved_errno;
    return error;
}

static bool sleep_until(const pls_atomic_u32 *word, uint32_t expected, uint64_t deadline)
{
    if (deadline == PLS_IMPL_NEVER) {
        futex(word, FUTEX_WAIT_PRIVATE, expected, NULL);
        return true;
    }
    uint64_t length = next_sleep_length(deadline);
    if (length == 0)
        return false;
    kernel_time_t timeout[] = {(kernel_time_t)(length / SECOND), (kernel_time_t)(length % SECOND)};
    return futex(word, FUTEX_WAIT_PRIVATE, expected, timeout) != ETIMEDOUT ||
           read_clock() < deadline;
}

/* Null unless the program runs under ThreadSanitizer. */
extern void __tsan_init(void) __attribute__((weak));
#define SANITIZED_SLEEP (SECOND / 100)

bool pls_impl_os_wait(const pls_atomic_u32 *word, uint32_t expected, uint64_t deadline)
{
    /*
     * ThreadSanitizer holds a signal's handler back until a call that it intercepts, as reading the
     * clock is and syscall() is not. The handler may be what would end this wait.
     */
    if (__tsan_init != NULL && deadline > read_clock() + SANITIZED_SLEEP) {
        sleep_until(word, expected, read_clock() + SANITIZED_SLEEP);
        return true;
    }
    return sleep_until(word, expected, deadline);
}

void pls_impl_os_wake_one(const pls_atomic_u32 *word)
{
    futex(word, FUTEX_WAKE_PRIVATE, 1, NULL);
}

void pls_impl_os_wake_all(const pls_atomic_u32 *word)
{
    futex(word, FUTEX_WAKE_PRIVATE, INT_MAX, NULL);
}

static bool membarrier(int command)
{
    int saved_errno = errno;
    bool done = syscall(SYS_membarrier, command, 0, 0) == 0;
    errno = saved_errno;
    return done;
}

bool pls_impl_os_heavy_fence(void)
{
    return membarrier(MEMBARRIER_PRIVATE_EXPEDITED);
}

void pls_impl_os_start(void (*before_fork)(void), void (*after_fork)(void))
{
    /* Free while the process has one thread, and milliseconds later on. A child inherits it. */
    membarrier(MEMBARRIER_REGISTER_PRIVATE_EXPEDITED);
    pthread_atfork(before_fork, NULL, after_fork);
}
