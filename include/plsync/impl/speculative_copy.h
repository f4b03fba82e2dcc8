/*
 * Copies to and from memory that may be changing, with no data race.
 *
 * The shared side is cut at its own word boundaries: bytes up to the first, then whole words,
 * then the bytes that are left. The private side may have any alignment.
 */
#ifndef PLS_IMPL_SPECULATIVE_COPY_H
#define PLS_IMPL_SPECULATIVE_COPY_H

#include <plsync/atomic.h>

#ifdef __GNUC__
/* Needs no C library, and for one word is one instruction. */
#define PLS_IMPL_MEMCPY __builtin_memcpy
#else
#include <string.h>
#define PLS_IMPL_MEMCPY memcpy
#endif

/* With a constant size, a short copy becomes straight-line code and stays in registers. */
#if defined(__GNUC__) && __GNUC__ >= 8
#define PLS_IMPL_UNROLLED _Pragma("GCC unroll 8")
#else
#define PLS_IMPL_UNROLLED
#endif

PLS_IMPL_ALWAYS_INLINE bool pls_impl_is_word_aligned(const uint8_t *address)
{
    return PLS_IMPL_REINTERPRET(uintptr_t, address) % sizeof(pls_impl_word_t) == 0;
}

/* NOLINTBEGIN(clang-analyzer-core.CallAndMessage): it takes the bytes of a wider value as unset. */

PLS_IMPL_ALWAYS_INLINE void pls_impl_load_aligned(uint8_t *out, const uint8_t *shared, size_t size)
{
    const pls_impl_atomic_word_t *words =
        PLS_IMPL_CAST(const pls_impl_atomic_word_t *, PLS_IMPL_CAST(const void *, shared));
    size_t count = size / sizeof *words;
    PLS_IMPL_UNROLLED
    for (size_t i = 0; i < count; i++) {
        pls_impl_word_t word = pls_load(&words[i], PLS_SPECULATIVE);
        PLS_IMPL_MEMCPY(out + i * sizeof word, &word, sizeof word);
    }
    for (size_t i = count * sizeof *words; i < size; i++)
        out[i] = pls_impl_load_speculative_byte(shared + i);
}

PLS_IMPL_ALWAYS_INLINE void pls_impl_store_aligned(uint8_t *shared, const uint8_t *in, size_t size)
{
    pls_impl_atomic_word_t *words =
        PLS_IMPL_CAST(pls_impl_atomic_word_t *, PLS_IMPL_CAST(void *, shared));
    size_t count = size / sizeof *words;
    PLS_IMPL_UNROLLED
    for (size_t i = 0; i < count; i++) {
        pls_impl_word_t word;
        PLS_IMPL_MEMCPY(&word, in + i * sizeof word, sizeof word);
        pls_store(&words[i], word, PLS_SPECULATIVE);
    }
    for (size_t i = count * sizeof *words; i < size; i++)
        pls_impl_store_speculative_byte(shared + i, in[i]);
}

PLS_IMPL_SLOW_PATH void pls_impl_load_unaligned(uint8_t *out, const uint8_t *shared, size_t size)
{
    for (; size > 0 && !pls_impl_is_word_aligned(shared); size--)
        *out++ = pls_impl_load_speculative_byte(shared++);
    if (size > 0)
        pls_impl_load_aligned(out, shared, size);
}

PLS_IMPL_SLOW_PATH void pls_impl_store_unaligned(uint8_t *shared, const uint8_t *in, size_t size)
{
    for (; size > 0 && !pls_impl_is_word_aligned(shared); size--)
        pls_impl_store_speculative_byte(shared++, *in++);
    if (size > 0)
        pls_impl_store_aligned(shared, in, size);
}

/* NOLINTEND(clang-analyzer-core.CallAndMessage) */

/*
 * A private object whose address reaches a slow path has to live in memory. So a short one goes
 * through a buffer there, and the aligned path can keep it in registers. The compiler may call
 * memcpy() for the buffer, so that takes a C library.
 */
enum {
    PLS_IMPL_SHORT_COPY = 64
};

#if defined(__GNUC__) && defined(__OPTIMIZE__) && __STDC_HOSTED__
#define PLS_IMPL_IS_SHORT(size) \
    (__builtin_constant_p(size) && (size) > 0 && (size) <= PLS_IMPL_SHORT_COPY)
#else
#define PLS_IMPL_IS_SHORT(size) 0
#endif

PLS_IMPL_ALWAYS_INLINE void pls_impl_load_speculative(uint8_t *out, const uint8_t *shared,
                                                      size_t size)
{
    if (PLS_IMPL_LIKELY(pls_impl_is_word_aligned(shared))) {
        pls_impl_load_aligned(out, shared, size);
    } else if (PLS_IMPL_IS_SHORT(size)) {
        uint8_t buffer[PLS_IMPL_SHORT_COPY];
        pls_impl_load_unaligned(buffer, shared, size);
        PLS_IMPL_MEMCPY(out, buffer, size);
    } else {
        pls_impl_load_unaligned(out, shared, size);
    }
}

PLS_IMPL_ALWAYS_INLINE void pls_impl_store_speculative(uint8_t *shared, const uint8_t *in,
                                                       size_t size)
{
    if (PLS_IMPL_LIKELY(pls_impl_is_word_aligned(shared))) {
        pls_impl_store_aligned(shared, in, size);
    } else if (PLS_IMPL_IS_SHORT(size)) {
        uint8_t buffer[PLS_IMPL_SHORT_COPY];
        PLS_IMPL_MEMCPY(buffer, in, size);
        pls_impl_store_unaligned(shared, buffer, size);
    } else {
        pls_impl_store_unaligned(shared, in, size);
    }
}

#endif
