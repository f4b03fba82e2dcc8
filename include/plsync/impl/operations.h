/*
 * The variants that dispatch.h chooses from. Each passes its label to the backend, which ignores
 * it unless it is the model, and calls the backend's function for its width and order.
 */
#ifndef PLS_IMPL_OPERATIONS_H
#define PLS_IMPL_OPERATIONS_H

#include <plsync/impl/backend.h>
#include <plsync/impl/dispatch.h>
#include <plsync/impl/valgrind.h>
#include <plsync/wait.h>

#include "hide_macros.h"

/* For each type: its value, the backend's word that holds it, and the conversions between them. */
typedef uint32_t pls_impl_value_u32;
typedef uint64_t pls_impl_value_u64;
typedef void *pls_impl_value_ptr;
#define PLS_IMPL_WORD_u32 u32
#define PLS_IMPL_WORD_u64 u64
#define PLS_IMPL_WORD_ptr PLS_IMPL_NATIVE_WORD
#define PLS_IMPL_SAME(type, value) (value)
#define PLS_IMPL_CONVERT_u32 PLS_IMPL_SAME
#define PLS_IMPL_CONVERT_u64 PLS_IMPL_SAME
#define PLS_IMPL_CONVERT_ptr PLS_IMPL_REINTERPRET

#define PLS_IMPL_PASTE_WORD(prefix, word, suffix) prefix##word##suffix
#define PLS_IMPL_WITH_WORD(prefix, word, suffix) PLS_IMPL_PASTE_WORD(prefix, word, suffix)
#define PLS_IMPL_BACKEND(op, type, order) \
    PLS_IMPL_WITH_WORD(pls_impl_##op##_, PLS_IMPL_WORD_##type, _##order)
#define PLS_IMPL_WORD(type) PLS_IMPL_WITH_WORD(pls_impl_value_, PLS_IMPL_WORD_##type, )
#define PLS_IMPL_TO_WORD(type, value) PLS_IMPL_CONVERT_##type(PLS_IMPL_WORD(type), value)
#define PLS_IMPL_TO_VALUE(type, word) PLS_IMPL_CONVERT_##type(pls_impl_value_##type, word)
#define PLS_IMPL_ADDRESS(type, qualifier, object) \
    PLS_IMPL_CONVERT_##type(qualifier PLS_IMPL_WORD(type) *, &(object)->pls_impl_value)

/* The widest word that every backend loads and stores with one plain instruction. */
typedef PLS_IMPL_WORD(ptr) pls_impl_word_t;
typedef PLS_IMPL_WITH_WORD(pls_atomic_, PLS_IMPL_NATIVE_WORD, ) pls_impl_atomic_word_t;

#define PLS_IMPL_DEFINE_LOAD(order, constant, type)                                            \
    PLS_IMPL_ALWAYS_INLINE pls_impl_value_##type PLS_IMPL_VARIANT(                             \
        load, type, order, constant, const pls_atomic_##type *object, int label)               \
    {                                                                                          \
        PLS_IMPL_VALGRIND_ACCESS(object, constant, true, false)                                \
        PLS_IMPL_ANNOUNCE(label);                                                              \
        return PLS_IMPL_TO_VALUE(                                                              \
            type, PLS_IMPL_BACKEND(load, type, order)(PLS_IMPL_ADDRESS(type, const, object))); \
    }

/* Waits until `*object == value` is `equal`, and returns what it read then. */
#define PLS_IMPL_DEFINE_AWAIT(order, constant, type)                                 \
    PLS_IMPL_ALWAYS_INLINE pls_impl_value_##type PLS_IMPL_VARIANT(                   \
        await, type, order, constant, const pls_atomic_##type *object,               \
        pls_impl_value_##type value, bool equal, int label)                          \
    {                                                                                \
        PLS_IMPL_VALGRIND_ACCESS(object, constant, true, false)                      \
        const PLS_IMPL_WORD(type) *address = PLS_IMPL_ADDRESS(type, const, object);  \
        pls_waiter_t waiter = pls_waiter_start();                                    \
        for (;;) {                                                                   \
            PLS_IMPL_ANNOUNCE(label);                                                \
            PLS_IMPL_WORD(type) seen = PLS_IMPL_BACKEND(load, type, order)(address); \
            if (PLS_IMPL_LIKELY((seen == PLS_IMPL_TO_WORD(type, value)) == equal))   \
                return PLS_IMPL_TO_VALUE(type, seen);                                \
            PLS_IMPL_WAIT_FOR_CHANGE(&waiter, address, seen);                        \
        }                                                                            \
    }

#define PLS_IMPL_DEFINE_STORE(order, constant, type)                                     \
    PLS_IMPL_ALWAYS_INLINE void PLS_IMPL_VARIANT(store, type, order, constant,           \
                                                 pls_atomic_##type *object,              \
                                                 pls_impl_value_##type value, int label) \
    {                                                                                    \
        PLS_IMPL_VALGRIND_ACCESS(object, constant, false, true)                          \
        PLS_IMPL_ANNOUNCE(label);                                                        \
        PLS_IMPL_BACKEND(store, type, order)                                             \
        (PLS_IMPL_ADDRESS(type, , object), PLS_IMPL_TO_WORD(type, value));               \
    }

#define PLS_IMPL_DEFINE_RMW(order, constant, type, op)                                     \
    PLS_IMPL_ALWAYS_INLINE pls_impl_value_##type PLS_IMPL_VARIANT(                         \
        op, type, order, constant, pls_atomic_##type *object, pls_impl_value_##type value, \
        int label)                                                                         \
    {                                                                                      \
        PLS_IMPL_VALGRIND_ACCESS(object, constant, true, true)                             \
        PLS_IMPL_ANNOUNCE(label);                                                          \
        return PLS_IMPL_TO_VALUE(                                                          \
            type, PLS_IMPL_BACKEND(op, type, order)(PLS_IMPL_ADDRESS(type, , object),      \
                                                    PLS_IMPL_TO_WORD(type, value)));       \
    }

#define PLS_IMPL_DEFINE_CAS(order, constant, type)                                              \
    PLS_IMPL_ALWAYS_INLINE bool PLS_IMPL_VARIANT(                                               \
        cas, type, order, constant, pls_atomic_##type *object, pls_impl_value_##type *expected, \
        pls_impl_value_##type value, int label)                                                 \
    {                                                                                           \
        PLS_IMPL_WORD(type) seen = PLS_IMPL_TO_WORD(type, *expected);                           \
        PLS_IMPL_VALGRIND_ACCESS(object, constant, true, true)                                  \
        PLS_IMPL_ANNOUNCE(label);                                                               \
        if (PLS_IMPL_BACKEND(cas, type, order)(PLS_IMPL_ADDRESS(type, , object), &seen,         \
                                               PLS_IMPL_TO_WORD(type, value)))                  \
            return true;                                                                        \
        *expected = PLS_IMPL_TO_VALUE(type, seen);                                              \
        return false;                                                                           \
    }

#define PLS_IMPL_DEFINE_TEST_AND_SET(order, constant, type)                              \
    PLS_IMPL_ALWAYS_INLINE bool PLS_IMPL_VARIANT(test_and_set, type, order, constant,    \
                                                 pls_atomic_##type *object, int label)   \
    {                                                                                    \
        PLS_IMPL_VALGRIND_ACCESS(object, constant, true, true)                           \
        PLS_IMPL_ANNOUNCE(label);                                                        \
        return PLS_IMPL_BACKEND(exchange, type, order)(&object->pls_impl_value, 1) != 0; \
    }

#define PLS_IMPL_DEFINE_FENCE(order, constant, type)                                      \
    PLS_IMPL_ALWAYS_INLINE void PLS_IMPL_VARIANT(fence, type, order, constant, int label) \
    {                                                                                     \
        PLS_IMPL_VALGRIND_ACCESS(&pls_impl_valgrind_fences, constant, true, true)         \
        PLS_IMPL_ANNOUNCE(label);                                                         \
        pls_impl_fence_##order();                                                         \
    }

#define PLS_IMPL_DEFINE_WORD_OPERATIONS(type, unused)         \
    PLS_IMPL_ORDERS_load(PLS_IMPL_DEFINE_LOAD, type)          \
    PLS_IMPL_ORDERS_await(PLS_IMPL_DEFINE_AWAIT, type)        \
    PLS_IMPL_ORDERS_store(PLS_IMPL_DEFINE_STORE, type)        \
    PLS_IMPL_ORDERS_swap(PLS_IMPL_DEFINE_RMW, type, exchange) \
    PLS_IMPL_ORDERS_swap(PLS_IMPL_DEFINE_CAS, type)

#define PLS_IMPL_DEFINE_INTEGER_OPERATIONS(type, unused)         \
    PLS_IMPL_ORDERS_swap(PLS_IMPL_DEFINE_TEST_AND_SET, type)     \
    PLS_IMPL_ORDERS_update(PLS_IMPL_DEFINE_RMW, type, fetch_add) \
    PLS_IMPL_ORDERS_update(PLS_IMPL_DEFINE_RMW, type, fetch_sub) \
    PLS_IMPL_ORDERS_update(PLS_IMPL_DEFINE_RMW, type, fetch_and) \
    PLS_IMPL_ORDERS_update(PLS_IMPL_DEFINE_RMW, type, fetch_or)

#ifdef __cplusplus
extern "C++" {
#endif
PLS_IMPL_WORDS(PLS_IMPL_DEFINE_WORD_OPERATIONS, 0)
PLS_IMPL_INTEGERS(PLS_IMPL_DEFINE_INTEGER_OPERATIONS, 0)
PLS_IMPL_ORDERS_fence(PLS_IMPL_DEFINE_FENCE, none)
#ifdef __cplusplus
}
#endif

/* Single bytes of a seqlock's data. */
#ifdef PLS_ALL_COMPETING
#define PLS_IMPL_SPECULATIVE_BYTE(op) pls_impl_##op##_u8_seq_cst
#else
#define PLS_IMPL_SPECULATIVE_BYTE(op) pls_impl_##op##_u8_relaxed
#endif

PLS_IMPL_ALWAYS_INLINE uint8_t pls_impl_load_speculative_byte(const uint8_t *byte)
{
    PLS_IMPL_VALGRIND(pls_impl_valgrind_ignore(byte, 1);)
    PLS_IMPL_ANNOUNCE(PLS_IMPL_EFFECTIVE(PLS_SPECULATIVE));
    return PLS_IMPL_SPECULATIVE_BYTE(load)(byte);
}

PLS_IMPL_ALWAYS_INLINE void pls_impl_store_speculative_byte(uint8_t *byte, uint8_t value)
{
    PLS_IMPL_VALGRIND(pls_impl_valgrind_ignore(byte, 1);)
    PLS_IMPL_ANNOUNCE(PLS_IMPL_EFFECTIVE(PLS_SPECULATIVE));
    PLS_IMPL_SPECULATIVE_BYTE(store)(byte, value);
}

#include "restore_macros.h"

#endif
