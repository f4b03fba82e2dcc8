/* The c11 backend: the compiler's own atomics. It fits every target. */
#ifndef PLS_IMPL_ARCH_C11_H
#define PLS_IMPL_ARCH_C11_H

#include "table.h"

#ifndef PLS_BACKEND_NAME
#define PLS_BACKEND_NAME "c11"
#endif

#ifdef __cplusplus
extern "C++" {
#include <atomic>
}
#define PLS_IMPL_STD(name) std::name
#define PLS_IMPL_C11_CALL(op, ...) std::atomic_##op##_explicit(__VA_ARGS__)
#define PLS_IMPL_AS_ATOMIC(qualifier, word) reinterpret_cast<qualifier std::atomic<word> *>(address)
#else
#include <stdatomic.h>
#define PLS_IMPL_STD(name) name
#define PLS_IMPL_C11_CALL(op, ...) atomic_##op##_explicit(__VA_ARGS__)
#define PLS_IMPL_AS_ATOMIC(qualifier, word) ((qualifier _Atomic(word) *)(qualifier void *)address)
#endif

#define PLS_IMPL_C11_u8(qualifier) PLS_IMPL_AS_ATOMIC(qualifier, uint8_t)
#define PLS_IMPL_C11_u32(qualifier) PLS_IMPL_AS_ATOMIC(qualifier, uint32_t)
#define PLS_IMPL_C11_u64(qualifier) PLS_IMPL_AS_ATOMIC(qualifier, uint64_t)

/* C11 has no spin hint. A compiler barrier at least keeps a delay loop from being deleted. */
#if defined(__GNUC__) && (defined(__x86_64__) || defined(__i386__))
#define PLS_IMPL_SPIN_HINT() __builtin_ia32_pause()
#elif defined(__GNUC__)
#define PLS_IMPL_SPIN_HINT() PLS_IMPL_EMIT("")
#else
#define PLS_IMPL_SPIN_HINT() PLS_IMPL_STD(atomic_signal_fence)(PLS_IMPL_STD(memory_order_seq_cst))
#endif

/* clang-format off */

#define PLS_IMPL_DO_load(width, order, c11_order)                                       \
    old = PLS_IMPL_C11_CALL(load, PLS_IMPL_C11_##width(const), PLS_IMPL_STD(c11_order))

#define PLS_IMPL_DO_store(width, order, c11_order)                                   \
    PLS_IMPL_C11_CALL(store, PLS_IMPL_C11_##width(), value, PLS_IMPL_STD(c11_order))

#define PLS_IMPL_C11_RMW(op, width, order, c11_order, on_failure)                       \
    old = PLS_IMPL_C11_CALL(op, PLS_IMPL_C11_##width(), value, PLS_IMPL_STD(c11_order))

#define PLS_IMPL_DO_exchange(...)  PLS_IMPL_C11_RMW(exchange, __VA_ARGS__)
#define PLS_IMPL_DO_fetch_add(...) PLS_IMPL_C11_RMW(fetch_add, __VA_ARGS__)
#define PLS_IMPL_DO_fetch_sub(...) PLS_IMPL_C11_RMW(fetch_sub, __VA_ARGS__)
#define PLS_IMPL_DO_fetch_and(...) PLS_IMPL_C11_RMW(fetch_and, __VA_ARGS__)
#define PLS_IMPL_DO_fetch_or(...)  PLS_IMPL_C11_RMW(fetch_or, __VA_ARGS__)

/* GCC for RISC-V, before version 13, takes the fence before a CAS from its failure order. */
#if defined(__riscv) && defined(__GNUC__) && __GNUC__ < 13 && !defined(__clang__)
#define PLS_IMPL_C11_BEFORE_CAS(order)                                            \
    if (PLS_IMPL_STD(order) == PLS_IMPL_STD(memory_order_release) ||              \
        PLS_IMPL_STD(order) == PLS_IMPL_STD(memory_order_acq_rel))                \
        PLS_IMPL_STD(atomic_thread_fence)(PLS_IMPL_STD(memory_order_release));
#else
#define PLS_IMPL_C11_BEFORE_CAS(order)
#endif

#define PLS_IMPL_DO_cas(width, order, c11_order, on_failure)                                  \
    PLS_IMPL_C11_BEFORE_CAS(c11_order)                                                        \
    swapped = PLS_IMPL_C11_CALL(compare_exchange_strong, PLS_IMPL_C11_##width(), &old, value, \
                                PLS_IMPL_STD(c11_order), PLS_IMPL_STD(on_failure))

#if defined(PLS_IMPL_THREAD_SANITIZER) && !defined(PLS_BACKEND_MODEL)
/*
 * ThreadSanitizer does not see fences. An RMW of one word that the whole program shares orders at
 * least as much between two fences, and it sees that.
 */
PLS_IMPL_EXTERN uint32_t pls_impl_fence_word;
__attribute__((__weak__, __visibility__("default"))) uint32_t pls_impl_fence_word;
#define PLS_IMPL_DO_fence(order, c11_order) pls_impl_fetch_add_u32_##order(&pls_impl_fence_word, 0)
#else
#define PLS_IMPL_DO_fence(order, c11_order)                    \
    PLS_IMPL_STD(atomic_thread_fence)(PLS_IMPL_STD(c11_order))
#endif

/*                 order    in C11                if a CAS fails */
PLS_IMPL_LOAD_ROW( relaxed, memory_order_relaxed)
PLS_IMPL_LOAD_ROW( acquire, memory_order_acquire)
PLS_IMPL_LOAD_ROW( seq_cst, memory_order_seq_cst)

PLS_IMPL_STORE_ROW(relaxed, memory_order_relaxed)
PLS_IMPL_STORE_ROW(release, memory_order_release)
PLS_IMPL_STORE_ROW(seq_cst, memory_order_seq_cst)

PLS_IMPL_RMW_ROW(  relaxed, memory_order_relaxed, memory_order_relaxed)
PLS_IMPL_RMW_ROW(  acquire, memory_order_acquire, memory_order_acquire)
PLS_IMPL_RMW_ROW(  release, memory_order_release, memory_order_relaxed)
PLS_IMPL_RMW_ROW(  acq_rel, memory_order_acq_rel, memory_order_acquire)
PLS_IMPL_RMW_ROW(  seq_cst, memory_order_seq_cst, memory_order_seq_cst)

PLS_IMPL_FENCE_ROW(acquire, memory_order_acquire)
PLS_IMPL_FENCE_ROW(release, memory_order_release)
PLS_IMPL_FENCE_ROW(acq_rel, memory_order_acq_rel)
PLS_IMPL_FENCE_ROW(seq_cst, memory_order_seq_cst)

/* clang-format on */

#endif
