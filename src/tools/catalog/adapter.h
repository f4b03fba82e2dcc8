/*
 * Turns an adapter into typed inline functions. Include it after exactly one adapter.
 *
 * An adapter is a header of macros that describes one algorithm. A template (a test, a measured
 * loop, a checker client) is ordinary code that calls the functions below. Compiling the template
 * once per adapter inlines each fast path as an application would. Both may be compiled as C++.
 *
 * Every adapter defines:
 *   ADAPTER_SUMMARY                  one line, for --list
 *   ADAPTER_TYPE                     the shared object
 * A lock defines, with `self` an adapter_thread_t *:
 *   ADAPTER_ACQUIRE(lock, self), ADAPTER_RELEASE(lock, self), optionally ADAPTER_TRY(lock, self)
 *   and, if readers can share it, ADAPTER_READ_ACQUIRE, _READ_RELEASE and optionally _READ_TRY
 * A barrier defines:
 *   ADAPTER_WAIT(barrier, self)      true in the round's one chosen thread
 * A seqlock defines:
 *   ADAPTER_READ(lock, out, shared, size), ADAPTER_WRITE(lock, shared, in, size)
 * Any of them may define:
 *   ADAPTER_TRAITS                   CATALOG_ flags
 *   ADAPTER_NODE                     a type: each thread's `self->node`, which starts as zero bytes
 *   ADAPTER_SIZE(threads)            bytes of the object, if ADAPTER_TYPE ends in a flexible array
 *   ADAPTER_INIT(object, threads), ADAPTER_DESTROY(object), ADAPTER_THREAD_INIT(object, self)
 *
 * A template gives an object adapter_size() zero bytes, aligned to CATALOG_ALIGNMENT, and calls
 * adapter_init(). Each thread has an adapter_thread_t per object, and all of those must last until
 * every thread has finished, because some locks pass nodes from thread to thread.
 */
#ifndef CATALOG_ADAPTER_H
#define CATALOG_ADAPTER_H

#include <stdbool.h>
#include <stddef.h>

#include "catalog/traits.h"

/* Templates decide at run time what they hold, which Clang's analysis cannot follow. */
#ifdef __clang__
#define ADAPTER_INLINE \
    static inline __attribute__((always_inline, unused, no_thread_safety_analysis))
#else
#define ADAPTER_INLINE static inline __attribute__((always_inline, unused))
#endif

#ifndef ADAPTER_TRAITS
#define ADAPTER_TRAITS 0
#endif
#ifndef ADAPTER_SIZE
#define ADAPTER_SIZE(threads) sizeof(adapter_t)
#endif
#ifndef ADAPTER_INIT
#define ADAPTER_INIT(object, threads) ((void)0)
#endif
#ifndef ADAPTER_DESTROY
#define ADAPTER_DESTROY(object) ((void)0)
#endif
#ifndef ADAPTER_THREAD_INIT
#define ADAPTER_THREAD_INIT(object, self) ((void)0)
#endif

typedef ADAPTER_TYPE adapter_t;

typedef struct {
#ifdef ADAPTER_NODE
    ADAPTER_NODE node;
#endif
    unsigned id; /* From 0 to one less than the number of threads. */
} adapter_thread_t;

ADAPTER_INLINE size_t adapter_size(unsigned threads)
{
    (void)threads;
    return ADAPTER_SIZE(threads);
}

ADAPTER_INLINE void adapter_init(adapter_t *object, unsigned threads)
{
    (void)object, (void)threads;
    ADAPTER_INIT(object, threads);
}

ADAPTER_INLINE void adapter_destroy(adapter_t *object)
{
    (void)object;
    ADAPTER_DESTROY(object);
}

/* `self` starts as zero bytes. */
ADAPTER_INLINE void adapter_thread_init(adapter_t *object, adapter_thread_t *self, unsigned id)
{
    (void)object;
    self->id = id;
    ADAPTER_THREAD_INIT(object, self);
}

#define ADAPTER_STEP(name, body)                                        \
    ADAPTER_INLINE void name(adapter_t *object, adapter_thread_t *self) \
    {                                                                   \
        (void)self;                                                     \
        body(object, self);                                             \
    }

#define ADAPTER_QUESTION(name, body)                                    \
    ADAPTER_INLINE bool name(adapter_t *object, adapter_thread_t *self) \
    {                                                                   \
        (void)self;                                                     \
        return body(object, self);                                      \
    }

#ifdef ADAPTER_ACQUIRE
#define ADAPTER_KIND CATALOG_LOCK
ADAPTER_STEP(adapter_acquire, ADAPTER_ACQUIRE)
ADAPTER_STEP(adapter_release, ADAPTER_RELEASE)
#endif

#ifdef ADAPTER_TRY
ADAPTER_QUESTION(adapter_try, ADAPTER_TRY)
#endif

#ifdef ADAPTER_READ_ACQUIRE
ADAPTER_STEP(adapter_read_acquire, ADAPTER_READ_ACQUIRE)
ADAPTER_STEP(adapter_read_release, ADAPTER_READ_RELEASE)
#endif

#ifdef ADAPTER_READ_TRY
ADAPTER_QUESTION(adapter_read_try, ADAPTER_READ_TRY)
#endif

#ifdef ADAPTER_WAIT
#define ADAPTER_KIND CATALOG_BARRIER
ADAPTER_QUESTION(adapter_wait, ADAPTER_WAIT)
#endif

#ifdef ADAPTER_READ
#define ADAPTER_KIND CATALOG_SEQLOCK
ADAPTER_INLINE void adapter_read(adapter_t *lock, void *out, const void *shared, size_t size)
{
    ADAPTER_READ(lock, out, shared, size);
}

ADAPTER_INLINE void adapter_write(adapter_t *lock, void *shared, const void *in, size_t size)
{
    ADAPTER_WRITE(lock, shared, in, size);
}
#endif

#endif
