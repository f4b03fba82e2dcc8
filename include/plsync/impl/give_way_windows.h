/* Yielding and sleeping on Windows. */
#ifndef PLS_IMPL_GIVE_WAY_WINDOWS_H
#define PLS_IMPL_GIVE_WAY_WINDOWS_H

#include <plsync/impl/backend.h>

/* Declared here, as <windows.h> declares them, to keep its macros out of the user's program. */
/* NOLINTBEGIN(readability-redundant-declaration): the user may have included <windows.h>. */
PLS_IMPL_EXTERN __declspec(dllimport) int __stdcall SwitchToThread(void);
PLS_IMPL_EXTERN __declspec(dllimport) void __stdcall Sleep(unsigned long milliseconds);
/* NOLINTEND(readability-redundant-declaration) */

PLS_INLINE void pls_impl_yield(void)
{
    SwitchToThread();
}

PLS_INLINE bool pls_impl_yield_finds_other(void)
{
    return SwitchToThread() != 0;
}

/* SwitchToThread() gives way to a thread of any priority, so nobody needs to sleep early. */
PLS_INLINE bool pls_impl_is_real_time(void)
{
    return false;
}

PLS_INLINE void pls_impl_sleep(uint32_t microseconds)
{
    Sleep((microseconds + 999) / 1000);
}

#endif
