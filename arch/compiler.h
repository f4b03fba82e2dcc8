/* What differs between C and C++, and between compilers. */
#ifndef PLS_IMPL_ARCH_COMPILER_H
#define PLS_IMPL_ARCH_COMPILER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __GNUC__
/*
 * A step of one atomic operation: never a call, even at -O0. But on x86, GCC cannot inline into a
 * function with target("arch=..."), and fails if it must. There the optimizer decides, unless
 * PLS_IMPL_FORCE_INLINE is defined, as it is to compare unoptimized code with the manual.
 */
#if (defined(__x86_64__) || defined(__i386__)) && !defined(__clang__) && \
    !defined(PLS_BACKEND_MODEL) && !defined(PLS_IMPL_FORCE_INLINE)
#define PLS_IMPL_ALWAYS_INLINE PLS_INLINE
#else
#define PLS_IMPL_ALWAYS_INLINE static inline __attribute__((__always_inline__, __unused__))
#endif
/* A fast path. */
#define PLS_INLINE static inline __attribute__((__unused__))
/* A slow path in a header: out of line, so that the fast path stays a few instructions long. */
#define PLS_IMPL_SLOW_PATH static __attribute__((__noinline__, __unused__))
#define PLS_IMPL_LIKELY(condition) __builtin_expect(!!(condition), 1)
#define PLS_IMPL_UNLIKELY(condition) __builtin_expect(!!(condition), 0)
#else
#define PLS_IMPL_ALWAYS_INLINE static inline
#define PLS_INLINE static inline
#define PLS_IMPL_SLOW_PATH static inline
#define PLS_IMPL_LIKELY(condition) (condition)
#define PLS_IMPL_UNLIKELY(condition) (condition)
#endif

#ifdef __cplusplus
#define PLS_IMPL_NULL nullptr
#define PLS_IMPL_CAST(type, value) static_cast<type>(value)
#define PLS_IMPL_REINTERPRET(type, value) reinterpret_cast<type>(value)
#define PLS_IMPL_ALIGNAS(bytes) alignas(bytes)
#define PLS_IMPL_EXTERN extern "C"
#else
#define PLS_IMPL_NULL NULL
#define PLS_IMPL_CAST(type, value) ((type)(value))
#define PLS_IMPL_REINTERPRET(type, value) ((type)(value))
#define PLS_IMPL_ALIGNAS(bytes) _Alignas(bytes)
#define PLS_IMPL_EXTERN extern
#endif

#if defined(__SANITIZE_THREAD__)
#define PLS_IMPL_THREAD_SANITIZER 1
#elif defined(__has_feature)
#if __has_feature(thread_sanitizer)
#define PLS_IMPL_THREAD_SANITIZER 1
#endif
#endif

#endif
