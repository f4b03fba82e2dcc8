/* Words that hold an address, with flags in the low bits that its alignment leaves clear. */
#ifndef PLS_IMPL_WORD_H
#define PLS_IMPL_WORD_H

#include <plsync/atomic.h>

#define PLS_IMPL_BIT(position) (PLS_IMPL_CAST(pls_impl_word_t, 1) << (position))
#define PLS_IMPL_ADDRESS_WORD(pointer) PLS_IMPL_REINTERPRET(pls_impl_word_t, pointer)

#endif
