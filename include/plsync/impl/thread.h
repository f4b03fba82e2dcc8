/* Which thread is calling. Every copy of the library gives the same answer. */
#ifndef PLS_IMPL_THREAD_H
#define PLS_IMPL_THREAD_H

#include <plsync/impl/library.h>

PLS_IMPL_API void *pls_impl_thread_handle(void);

/* Not null, the same after fork(), and no other living thread's. A later thread may get it. */
PLS_IMPL_ALWAYS_INLINE void *pls_impl_this_thread(void)
{
#ifdef PLS_IMPL_THREAD_POINTER
    void *pointer;
    PLS_IMPL_THREAD_POINTER(pointer);
    return pointer;
#else
    return pls_impl_thread_handle();
#endif
}

/* Tells the calling thread from the ended ones that had its pls_impl_this_thread(). */
PLS_IMPL_API uint64_t pls_impl_thread_serial(void);

/* Whether `serial` is the calling thread's, or was until a fork(). */
PLS_IMPL_API bool pls_impl_thread_has_serial(uint64_t serial);

#endif
