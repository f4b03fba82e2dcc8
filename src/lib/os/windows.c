/* Windows 8 and later: WaitOnAddress and FlushProcessWriteBuffers. */
#undef _WIN32_WINNT
#define _WIN32_WINNT 0x0602
#include <windows.h>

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

uint32_t pls_impl_os_cpu(void)
{
    return GetCurrentProcessorNumber() + 1;
}

/* Rounded up, and short of INFINITE. */
static DWORD to_milliseconds(uint64_t nanoseconds)
{
    return (DWORD)min((nanoseconds - 1) / MILLISECOND + 1, INFINITE - 1);
}

bool pls_impl_os_wait(const pls_atomic_u32 *word, uint32_t expected, uint64_t deadline)
{
    DWORD timeout = INFINITE;
    if (deadline != PLS_IMPL_NEVER) {
        uint64_t now = pls_impl_os_now();
        if (now >= deadline)
            return false;
        timeout = to_milliseconds(deadline - now);
    }
    DWORD saved_error = GetLastError();
    bool woken = WaitOnAddress((void *)word, &expected, sizeof expected, timeout);
    SetLastError(saved_error);
    /* Timeouts follow a coarser clock, and may come early. */
    return woken || pls_impl_os_now() < deadline;
}

void pls_impl_os_wake_one(const pls_atomic_u32 *word)
{
    WakeByAddressSingle((void *)word);
}

void pls_impl_os_wake_all(const pls_atomic_u32 *word)
{
    WakeByAddressAll((void *)word);
}

/* Wine 8 accepts the call and does nothing, so under Wine it counts as refused. */
static bool flush_is_real;

bool pls_impl_os_heavy_fence(void)
{
    FlushProcessWriteBuffers();
    return flush_is_real;
}

void pls_impl_os_start(void (*before_fork)(void), void (*after_fork)(void))
{
    (void)before_fork, (void)after_fork;
    flush_is_real = GetProcAddress(GetModuleHandleA("ntdll.dll"), "wine_get_version") == NULL;
}
