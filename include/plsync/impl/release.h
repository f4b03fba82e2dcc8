/*
 * The update that ends a hold of a sleeping lock, and tells whether a waiter has flagged the word.
 *
 * It is atomic on every backend but x86, whose form costs a third as much. That one may overwrite a
 * flag that is set at the same instant. The waiter makes up for it: see src/lib/flag.h.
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

#endif
