/*
 * Turns a backend's table into the functions that pls_backend.h asks for.
 *
 * Every backend has the same two parts. First it says how each operation is done, in macros named
 * PLS_IMPL_DO_<operation>(width, order, columns...). Each is code over these variables:
 *
 *   operation                  reads                       sets
 *   load                       address                     old
 *   store                      address, value
 *   exchange, fetch_*          address, value              old
 *   cas                        address, value, expected    old, swapped
 *   fence (has no width)
 *
 * Then comes its table: a row for each kind of operation and each order. The columns are whatever
 * differs between orders on that processor, and go to the macros above as they are.
 */
#ifndef PLS_IMPL_ARCH_TABLE_H
#define PLS_IMPL_ARCH_TABLE_H

#include "compiler.h"

/* A pointer, or a seqlock's data, is accessed as a word, which type-based aliasing must allow. */
#ifdef __GNUC__
#define PLS_IMPL_MAY_ALIAS __attribute__((__may_alias__))
#else
#define PLS_IMPL_MAY_ALIAS
#endif

typedef uint8_t PLS_IMPL_MAY_ALIAS pls_impl_cell_u8;
typedef uint32_t PLS_IMPL_MAY_ALIAS pls_impl_cell_u32;
typedef uint64_t PLS_IMPL_MAY_ALIAS pls_impl_cell_u64;

/* The compiler may keep other variables in registers across a relaxed load or store only. */
#define PLS_IMPL_CLOBBERS_relaxed
#define PLS_IMPL_CLOBBERS_acquire "memory", "cc"
#define PLS_IMPL_CLOBBERS_release "memory", "cc"
#define PLS_IMPL_CLOBBERS_seq_cst "memory", "cc"

#define PLS_IMPL_LOAD_FUNCTION(width, word, order, ...)          \
    PLS_IMPL_ALWAYS_INLINE word pls_impl_load_##width##_##order( \
        const pls_impl_cell_##width *address)                    \
    {                                                            \
        word old;                                                \
        PLS_IMPL_DO_load(width, order, __VA_ARGS__);             \
        return old;                                              \
    }

#define PLS_IMPL_STORE_FUNCTION(width, word, order, ...)                                         \
    PLS_IMPL_ALWAYS_INLINE void pls_impl_store_##width##_##order(pls_impl_cell_##width *address, \
                                                                 word value)                     \
    {                                                                                            \
        PLS_IMPL_DO_store(width, order, __VA_ARGS__);                                            \
    }

#define PLS_IMPL_RMW_FUNCTION(op, width, word, order, ...)                                        \
    PLS_IMPL_ALWAYS_INLINE word pls_impl_##op##_##width##_##order(pls_impl_cell_##width *address, \
                                                                  word value)                     \
    {                                                                                             \
        word old;                                                                                 \
        PLS_IMPL_DO_##op(width, order, __VA_ARGS__);                                              \
        return old;                                                                               \
    }

#define PLS_IMPL_CAS_FUNCTION(width, word, order, ...)                                         \
    PLS_IMPL_ALWAYS_INLINE bool pls_impl_cas_##width##_##order(pls_impl_cell_##width *address, \
                                                               word *seen, word value)         \
    {                                                                                          \
        word expected = *seen;                                                                 \
        word old = expected;                                                                   \
        bool swapped;                                                                          \
        PLS_IMPL_DO_cas(width, order, __VA_ARGS__);                                            \
        *seen = old;                                                                           \
        return swapped;                                                                        \
    }

#define PLS_IMPL_RMW_FUNCTIONS(...)               \
    PLS_IMPL_CAS_FUNCTION(__VA_ARGS__)            \
    PLS_IMPL_RMW_FUNCTION(exchange, __VA_ARGS__)  \
    PLS_IMPL_RMW_FUNCTION(fetch_add, __VA_ARGS__) \
    PLS_IMPL_RMW_FUNCTION(fetch_sub, __VA_ARGS__) \
    PLS_IMPL_RMW_FUNCTION(fetch_and, __VA_ARGS__) \
    PLS_IMPL_RMW_FUNCTION(fetch_or, __VA_ARGS__)

/* The four kinds of row. Each takes an order, and then the backend's columns. */

#define PLS_IMPL_LOAD_ROW(...)                         \
    PLS_IMPL_LOAD_FUNCTION(u8, uint8_t, __VA_ARGS__)   \
    PLS_IMPL_LOAD_FUNCTION(u32, uint32_t, __VA_ARGS__) \
    PLS_IMPL_LOAD_FUNCTION(u64, uint64_t, __VA_ARGS__)

#define PLS_IMPL_STORE_ROW(...)                         \
    PLS_IMPL_STORE_FUNCTION(u8, uint8_t, __VA_ARGS__)   \
    PLS_IMPL_STORE_FUNCTION(u32, uint32_t, __VA_ARGS__) \
    PLS_IMPL_STORE_FUNCTION(u64, uint64_t, __VA_ARGS__)

#define PLS_IMPL_RMW_ROW(...)                          \
    PLS_IMPL_RMW_FUNCTIONS(u32, uint32_t, __VA_ARGS__) \
    PLS_IMPL_RMW_FUNCTIONS(u64, uint64_t, __VA_ARGS__)

#define PLS_IMPL_FENCE_ROW(order, ...)                       \
    PLS_IMPL_ALWAYS_INLINE void pls_impl_fence_##order(void) \
    {                                                        \
        PLS_IMPL_DO_fence(order, __VA_ARGS__);               \
    }

/* Instructions with no operands, which the compiler moves no access across. */
#define PLS_IMPL_EMIT(instructions) __asm__ __volatile__(instructions : : : "memory")

#endif
