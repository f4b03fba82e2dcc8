/* Windows 8 and later: WaitOnAddress, which has no groups. */
#undef _WIN32_WINNT
#define _WIN32_WINNT 0x0602
#include <windows.h>

#include <plsync/impl/thread.h>
#include <plsync/priority_mutex.h>

#include "os.h"

#define MILLISECOND UINT64_C(1000000)
#define SECOND (1000 * MILLISECOND)

uint64_t pls_impl_os_now(void)
{
    LARGE_INTEGER counter, frequency;
    QueryPerformanceCounter(&counter);
    QueryPerformanceFrequency(&frequency);
    uint64_t ticks = (uint64_t)counter.QuadPart, per_second = (uint64_t)frequency.QuadPart;
    return ticks / per_second * SECOND + ticks % per_second * SECOND / per_second;
}

void *pls_impl_os_thread(void)
{
    return (void *)(uintptr_t)GetCurrentThreadId();
}

/* When the thread was created. Asking takes a system call, so the answer is kept. */
uint64_t pls_impl_thread_serial(void)
{
    static _Thread_local FILETIME created;
    FILETIME unused;
    if (created.dwHighDateTime == 0)
        GetThreadTimes(GetCurrentThread(), &created, &unused, &unused, &unused);
    return (uint64_t)created.dwHighDateTime << 32 | created.dwLowDateTime;
}

bool pls_impl_thread_has_serial(uint64_t serial)
{
    return serial == pls_impl_thread_serial();
}

/* There is no fork(). */
uint32_t pls_impl_os_process(void)
{
    return 1;
}

void *pls_impl_os_map(size_t size)
{
    DWORD saved_error = GetLastError();
    void *memory = VirtualAlloc(NULL, size, MEM_COMMIT | MEM_RESERVE, PAGE_READWRITE);
    SetLastError(saved_error);
    return memory;
}

/* Rounded up, and short of INFINITE. */
static DWORD to_milliseconds(uint64_t nanoseconds)
{
    return (DWORD)min((nanoseconds - 1) / MILLISECOND + 1, INFINITE - 1);
}

pls_impl_sleep_t pls_impl_os_wait(const pls_atomic_u32 *word, uint32_t expected, uint32_t groups,
                                  uint64_t deadline)
{
    (void)groups;
    DWORD timeout = INFINITE;
    if (deadline != PLS_IMPL_NEVER) {
        uint64_t now = pls_impl_os_now();
        if (now >= deadline)
            return PLS_IMPL_TIMED_OUT;
        timeout = to_milliseconds(deadline - now);
    }
    DWORD saved_error = GetLastError();
    bool woken = WaitOnAddress((void *)word, &expected, sizeof expected, timeout);
    SetLastError(saved_error);
    /* Timeouts follow a coarser clock, and may come early. */
    return woken || pls_impl_os_now() < deadline ? PLS_IMPL_WOKEN : PLS_IMPL_TIMED_OUT;
}

bool pls_impl_os_wake_one(const pls_atomic_u32 *word, uint32_t group)
{
    (void)group;
    WakeByAddressSingle((void *)word);
    return true;
}

void pls_impl_os_wake_all(const pls_atomic_u32 *word, uint32_t group)
{
    (void)group;
    WakeByAddressAll((void *)word);
}

bool pls_impl_os_has_sleepers(const pls_atomic_u32 *word)
{
    (void)word;
    return true;
}

/* The scheduler boosts the holder of an SRW lock. It has no timed wait. */
bool pls_impl_priority_mutex_acquire(pls_priority_mutex_t *mutex, uint64_t deadline)
{
    SRWLOCK *system = (void *)mutex->system;
    if (deadline == PLS_IMPL_NEVER) {
        AcquireSRWLockExclusive(system);
        return true;
    }
    while (!TryAcquireSRWLockExclusive(system)) {
        if (pls_impl_os_now() >= deadline)
            return false;
        Sleep(1);
    }
    return true;
}

void pls_impl_priority_mutex_release(pls_priority_mutex_t *mutex)
{
    ReleaseSRWLockExclusive((void *)mutex->system);
}
