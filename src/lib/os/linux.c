/* Linux: futexes. */
#include <limits.h>
#include <sys/syscall.h>

#include "pi_futex.h"
#include "unix.h"

/* From the kernel's ABI. A musl system need not have the headers that name them. */
enum {
    FUTEX_WAIT = 128,
    FUTEX_WAKE = 129,
    FUTEX_REQUEUE = 131,
    FUTEX_LOCK_PI = 134,
    FUTEX_UNLOCK_PI = 135,
    FUTEX_WAIT_BITSET = 137,
    FUTEX_WAKE_BITSET = 138,
    FUTEX_LOCK_PI2 = 141,
    WIPE_ON_FORK = 18
};

/*
 * Each futex call has its own idea of a timespec, whatever the width of the C library's time_t.
 * Times on the monotonic clock are small, so the older call serves wherever it exists. Where it
 * does not, musl gives its name to the newer.
 */
#if !defined(SYS_futex)
#define SYS_futex SYS_futex_time64
#endif
#if defined(__x86_64__) || (defined(SYS_futex_time64) && SYS_futex == SYS_futex_time64) || \
    (defined(__riscv) && __riscv_xlen == 32)
typedef int64_t kernel_time_t;
#else
typedef long kernel_time_t;
#endif

/* A word that is 0 again in the child of a fork(), or null if the kernel does not offer that. */
static pls_atomic_u32 *map_wiped_word(void)
{
    int saved_errno = errno;
    void *page = pls_impl_os_map(sizeof(pls_atomic_u32));
    /* An emulator may accept any advice, and follow none. */
    bool is_wiped = page != NULL && madvise(page, sizeof(pls_atomic_u32), -1) != 0 &&
                    madvise(page, sizeof(pls_atomic_u32), WIPE_ON_FORK) == 0;
    errno = saved_errno;
    return is_wiped ? page : NULL;
}

/* Each wait and signal of a condition variable asks, and a system call would be most of its cost.
 */
uint32_t pls_impl_os_process(void)
{
    static pls_atomic_u32 has_tried;
    static pls_atomic_ptr cache;
    if (pls_load(&has_tried, PLS_HINT) == 0 && !pls_test_and_set(&has_tried, PLS_NONSYNC))
        pls_store(&cache, map_wiped_word(), PLS_NONSYNC);
    pls_atomic_u32 *cached = pls_load(&cache, PLS_NONSYNC);
    if (cached == NULL)
        return (uint32_t)getpid();
    if (pls_load(cached, PLS_NONSYNC) == 0)
        pls_store(cached, (uint32_t)getpid(), PLS_NONSYNC);
    return pls_load(cached, PLS_NONSYNC);
}

/* The id of a thread's CPU clock holds the thread's, and takes no system call to get. */
static uint32_t thread_id(void)
{
    clockid_t clock = 0;
    pthread_getcpuclockid(pthread_self(), &clock);
    return ~(uint32_t)clock >> 3;
}

uint64_t pls_impl_thread_serial(void)
{
    return thread_id();
}

/* A thread's id changes only in fork(), which makes it the process's. */
bool pls_impl_thread_has_serial(uint64_t serial)
{
    return serial == thread_id() || thread_id() == (uint32_t)getpid();
}

/* Returns the call's result, or minus its error. */
static long futex(const pls_atomic_u32 *word, int operation, uint32_t value, uintptr_t more,
                  uint32_t groups)
{
    int saved_errno = errno;
    long result = syscall(SYS_futex, word, operation, value, more, word, groups);
    result = result < 0 ? -errno : result;
    errno = saved_errno;
    return result;
}

static long timed_futex(const pls_atomic_u32 *word, int operation, uint32_t value, uint64_t time,
                        uint32_t groups)
{
    kernel_time_t timeout[] = {(kernel_time_t)(time / SECOND), (kernel_time_t)(time % SECOND)};
    return futex(word, operation, value, time == PLS_IMPL_NEVER ? 0 : (uintptr_t)timeout, groups);
}

static pls_impl_sleep_t outcome_of(long result, uint64_t deadline)
{
    if (result == 0)
        return PLS_IMPL_WOKEN;
    return deadline != PLS_IMPL_NEVER && pls_impl_os_now() >= deadline ? PLS_IMPL_TIMED_OUT
                                                                       : PLS_IMPL_NOT_WOKEN;
}

/* Null unless the program runs under ThreadSanitizer. */
extern void __tsan_init(void) __attribute__((weak));
#define SANITIZED_SLEEP (SECOND / 100)

pls_impl_sleep_t pls_impl_os_wait(const pls_atomic_u32 *word, uint32_t expected, uint32_t groups,
                                  uint64_t deadline)
{
    uint64_t time = deadline == PLS_IMPL_NEVER ? PLS_IMPL_NEVER : next_sleep_length(deadline);
    if (time == 0)
        return PLS_IMPL_TIMED_OUT;
    /*
     * ThreadSanitizer holds a signal's handler back until a call that it intercepts, as reading the
     * clock is and syscall() is not. A post from the handler may be what would end this wait.
     */
    if (__tsan_init != NULL && groups == PLS_IMPL_EVERYONE && time > SANITIZED_SLEEP) {
        (void)pls_impl_os_now();
        time = SANITIZED_SLEEP;
    }
    if (groups == PLS_IMPL_EVERYONE)
        return outcome_of(timed_futex(word, FUTEX_WAIT, expected, time, 0), deadline);
    /* This call takes a moment, and not a length. */
    time += time == PLS_IMPL_NEVER ? 0 : pls_impl_os_now();
    return outcome_of(timed_futex(word, FUTEX_WAIT_BITSET, expected, time, groups), deadline);
}

static long wake(const pls_atomic_u32 *word, uint32_t count, uint32_t group)
{
    if (group == PLS_IMPL_EVERYONE)
        return futex(word, FUTEX_WAKE, count, 0, 0);
    long woken = futex(word, FUTEX_WAKE_BITSET, count, 0, group);
    /* glibc makes no such call, so a sandbox may refuse it. */
    return woken >= 0 ? woken : futex(word, FUTEX_WAKE, INT_MAX, 0, 0);
}

bool pls_impl_os_wake_one(const pls_atomic_u32 *word, uint32_t group)
{
    return wake(word, 1, group) != 0;
}

void pls_impl_os_wake_all(const pls_atomic_u32 *word, uint32_t group)
{
    wake(word, INT_MAX, group);
}

/* Moving a sleeper to the queue that it is in changes nothing, and counts it. */
bool pls_impl_os_has_sleepers(const pls_atomic_u32 *word)
{
    return futex(word, FUTEX_REQUEUE, 0, 1, 0) != 0;
}

static long lock_pi_for(pls_atomic_u32 *word, uint64_t length)
{
    long result = timed_futex(word, FUTEX_LOCK_PI2, 0, pls_impl_os_now() + length, 0);
    if (result != -ENOSYS)
        return result;
    /* Before Linux 5.14 the date is the only clock. Short steps limit the harm of setting it. */
    struct timespec date = {0};
    clock_gettime(CLOCK_REALTIME, &date);
    uint64_t now = (uint64_t)date.tv_sec * SECOND + (uint64_t)date.tv_nsec;
    return timed_futex(word, FUTEX_LOCK_PI, 0, now + (length < SECOND ? length : SECOND), 0);
}

static pls_impl_sleep_t kernel_lock(pls_atomic_u32 *word, uint64_t deadline)
{
    long result = deadline == PLS_IMPL_NEVER ? futex(word, FUTEX_LOCK_PI, 0, 0, 0)
                                             : lock_pi_for(word, next_sleep_length(deadline));
    /* The call is refused, the holder has ended, or this is a deadlock. */
    if (result != 0 && result != -ETIMEDOUT) {
        pls_atomic_u32 own = PLS_ATOMIC_INIT(0);
        timed_futex(&own, FUTEX_WAIT, 0, SECOND / 1000, 0);
    }
    return outcome_of(result, deadline);
}

static void kernel_unlock(pls_atomic_u32 *word)
{
    /* In the child of a fork() the word has the id of the parent's thread, and the call fails. */
    if (futex(word, FUTEX_UNLOCK_PI, 0, 0, 0) != 0)
        pls_store(word, 0, PLS_WEAKENED(PLS_NONLOOP, PLS_RELEASE));
}
