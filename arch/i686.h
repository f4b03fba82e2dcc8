/*
 * Part of the x86 backend: 64-bit words on a 32-bit processor, whose only instruction for them is
 * `cmpxchg8b`. It compares with edx:eax, and stores ecx:ebx.
 */
#ifndef PLS_IMPL_ARCH_I686_H
#define PLS_IMPL_ARCH_I686_H

#include "table.h"

/* clang-format off */

/* The ABI aligns a uint64_t to 4 bytes, but pls_atomic_u64 is aligned to 8. */
typedef uint64_t __attribute__((__aligned__(8), __may_alias__)) pls_impl_aligned_u64;
#define PLS_IMPL_I686_CELL                                                                 \
    PLS_IMPL_REINTERPRET(pls_impl_aligned_u64 *, PLS_IMPL_REINTERPRET(uintptr_t, address))

#define PLS_IMPL_I686_CMPXCHG8B(equal, next)                                           \
    __asm__ __volatile__("lock cmpxchg8b %[cell]"                                      \
                         : "=@ccz"(equal), "+A"(old), [cell] "+m"(*PLS_IMPL_I686_CELL) \
                         : "b"(PLS_IMPL_CAST(uint32_t, next)),                         \
                           "c"(PLS_IMPL_CAST(uint32_t, (next) >> 32))                  \
                         : "memory")

/* The first guess may be torn. The CAS then fails, and brings the true value. */
#define PLS_IMPL_I686_LOOP(next)                                       \
    bool stored;                                                       \
    old = *PLS_IMPL_CAST(const volatile pls_impl_cell_u64 *, address); \
    do {                                                               \
        PLS_IMPL_I686_CMPXCHG8B(stored, next);                         \
    } while (!stored)

#define PLS_IMPL_I686_SWAP()       PLS_IMPL_I686_LOOP(value)
#define PLS_IMPL_I686_ADD(operand) PLS_IMPL_I686_LOOP(old + (operand))
#define PLS_IMPL_I686_AND()        PLS_IMPL_I686_LOOP(old & value)
#define PLS_IMPL_I686_OR()         PLS_IMPL_I686_LOOP(old | value)
#define PLS_IMPL_I686_CAS()        PLS_IMPL_I686_CMPXCHG8B(swapped, value)

#if defined(_SOFT_FLOAT) && !defined(__SSE__)
/* No register is wide enough, so even a load writes: it swaps zero for zero. */
#define PLS_IMPL_I686_READ(width)                  \
    bool was_zero;                                 \
    old = 0;                                       \
    PLS_IMPL_I686_CMPXCHG8B(was_zero, UINT64_C(0))
#define PLS_IMPL_I686_WRITE(width) uint64_t old; PLS_IMPL_I686_SWAP()
#else
/* One move through an x87 or SSE register. Only the compiler knows which of those it may use. */
#define PLS_IMPL_I686_READ(width) old = __atomic_load_n(PLS_IMPL_I686_CELL, __ATOMIC_RELAXED)
#define PLS_IMPL_I686_WRITE(width) __atomic_store_n(PLS_IMPL_I686_CELL, value, __ATOMIC_RELAXED)
#endif

/* clang-format on */

#endif
