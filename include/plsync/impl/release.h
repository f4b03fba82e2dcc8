/*
 * The two steps that end a hold of a sleeping lock, and tell whether a waiter has set its flag.
 *
 * They miss no flag on any backend but x86, whose forms need no locked instruction. Those may miss
 * a flag that is set at the same instant. The waiter makes up for it: see src/lib/flag.h.
 */
#ifndef PLS_IMPL_RELEASE_H
#define PLS_IMPL_RELEASE_H

#include <plsync/atomic.h>

/* As pls_fetch_add(), with release order. Only the word's one holder may call it. */
PLS_IMPL_ALWAYS_INLINE uint32_t pls_impl_release_add(pls_atomic_u32 *word, uint32_t value)
{
#if defined(PLS_IMPL_SPLIT_ADD) && !defined(PLS_ALL_COMPETING)
    uint32_t *address = &word->pls_impl_value;
    uint32_t old;
    PLS_IMPL_SPLIT_ADD();
    return old;
#else
    return pls_fetch_add(word, value, PLS_WEAKENED(PLS_NONLOOP, PLS_RELEASE));
#endif
}

/* Stores 0 in `word`, with release order, and then loads `flag`. */
PLS_IMPL_ALWAYS_INLINE uint32_t pls_impl_release_clear(pls_atomic_u32 *word,
                                                       const pls_atomic_u32 *flag)
{
#ifdef PLS_IMPL_SPLIT_ADD
    pls_store(word, 0, PLS_WEAKENED(PLS_NONLOOP, PLS_RELEASE));
    /* On x86 a relaxed access is volatile, so the compiler keeps this after the store. */
    return pls_load(flag, PLS_WEAKENED(PLS_NONLOOP, PLS_RELAXED));
#else
    pls_store(word, 0, PLS_NONLOOP);
    return pls_load(flag, PLS_NONLOOP);
#endif
}

#endif
