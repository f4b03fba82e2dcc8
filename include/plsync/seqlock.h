/**
 * @file
 * Seqlock: readers write nothing, and retry if a writer got in their way (Lamport, 1977).
 *
 * A writer makes the version odd, changes the data, and makes it even again. A reader copies the
 * data between two reads of the version, and keeps the copy if both saw the same even number.
 *
 * A reader that is about to retry races with the writer, and in C a race on plain memory is
 * undefined even if the value is thrown away. So the data is copied with relaxed atomics, and two
 * fences tie those to the version (Boehm, "Can Seqlocks Get Along with Programming Language Memory
 * Models?", 2012).
 *
 * Use it for small, often read, rarely written data with no pointers to memory that may be freed.
 * Writers exclude each other, and can starve readers.
 */
#ifndef PLS_SEQLOCK_H
#define PLS_SEQLOCK_H

#include <plsync/impl/lock.h>
#include <plsync/impl/speculative_copy.h>

/**
 * A version of a seqlock's data. It is as wide as a pointer, and wraps: on a 32-bit target, a
 * reader that stalls for an exact multiple of 2^31 writes accepts a torn copy.
 */
typedef pls_impl_word_t pls_seqlock_version_t;

/** A seqlock. Zero bytes are a free one. */
typedef struct PLS_IMPL_LOCK_TYPE pls_seqlock {
    pls_impl_atomic_word_t version; /**< @private Odd while a writer holds the lock. */
} pls_seqlock_t;

/* clang-format off */
/** A free seqlock. */
#define PLS_SEQLOCK_INIT {{0}}
/* clang-format on */

/** @cond */
/*
 * Spin hints between polls of the version, each of which takes its line from the writer. Chosen
 * with `plsync-bench --seqlock seqlock --threads 2 --write-every 10,100,1000`.
 */
enum {
    PLS_IMPL_SEQLOCK_BACKOFF = 16
};
/** @endcond */

PLS_INLINE pls_seqlock_version_t pls_impl_seqlock_version(const pls_seqlock_t *lock)
{
    /* Acquires the data that pls_seqlock_write_unlock() released with this version. */
    return pls_load(&lock->version, PLS_WEAKENED(PLS_NONLOOP, PLS_ACQUIRE));
}

PLS_IMPL_SLOW_PATH pls_seqlock_version_t pls_impl_seqlock_await_even(const pls_seqlock_t *lock)
{
    pls_waiter_t waiter = pls_waiter_start();
    for (;;) {
        pls_seqlock_version_t version = pls_impl_seqlock_version(lock);
        if (version % 2 == 0)
            return version;
        pls_wait(&waiter, PLS_IMPL_SEQLOCK_BACKOFF);
    }
}

/** Starts a read, once no writer holds the lock. Pass the result to pls_seqlock_read_retry(). */
PLS_INLINE pls_seqlock_version_t pls_seqlock_read_begin(const pls_seqlock_t *lock)
{
    pls_seqlock_version_t version = pls_impl_seqlock_version(lock);
    return PLS_IMPL_LIKELY(version % 2 == 0) ? version : pls_impl_seqlock_await_even(lock);
}

/** Ends a read. Returns true if what was copied since @p version may be torn, and so is useless. */
PLS_INLINE bool pls_seqlock_read_retry(const pls_seqlock_t *lock, pls_seqlock_version_t version)
{
    /*
     * Pairs with the fence in pls_impl_seqlock_try_write(): if the copy saw any of a writer's
     * stores, the load below sees that writer's odd version, or a later one.
     */
    pls_fence(PLS_WEAKENED(PLS_NONLOOP, PLS_ACQUIRE));
    return pls_load(&lock->version, PLS_WEAKENED(PLS_NONLOOP, PLS_RELAXED)) != version;
}

PLS_INLINE bool pls_impl_seqlock_try_write(pls_seqlock_t *lock)
{
    pls_seqlock_version_t version = pls_load(&lock->version, PLS_HINT);
    /* Acquires the last writer's section from pls_seqlock_write_unlock(). */
    if (version % 2 != 0 ||
        !pls_cas(&lock->version, &version, version + 1, PLS_WEAKENED(PLS_NONLOOP, PLS_ACQUIRE)))
        return false;
    /* Keeps the odd version ahead of the data; pairs with pls_seqlock_read_retry(). */
    pls_fence(PLS_WEAKENED(PLS_NONLOOP, PLS_RELEASE));
    return true;
}

/** Waits until no other writer holds the lock, and takes it. Not recursive. */
PLS_INLINE void pls_seqlock_write_lock(pls_seqlock_t *lock) PLS_IMPL_LOCKS(lock)
{
    pls_impl_debug_lock(lock);
    pls_waiter_t waiter = pls_waiter_start();
    while (PLS_IMPL_UNLIKELY(!pls_impl_seqlock_try_write(lock)))
        pls_wait(&waiter, PLS_IMPL_SEQLOCK_BACKOFF);
}

/** Takes the lock for writing unless another writer is in the way, and returns whether it did. */
PLS_INLINE bool pls_seqlock_write_trylock(pls_seqlock_t *lock) PLS_IMPL_TRIES(lock)
{
    pls_impl_debug_try(lock);
    return pls_impl_debug_tried(lock, pls_impl_seqlock_try_write(lock));
}

/** Ends a write. */
PLS_INLINE void pls_seqlock_write_unlock(pls_seqlock_t *lock) PLS_IMPL_UNLOCKS(lock)
{
    pls_impl_debug_publish(lock);
    pls_seqlock_version_t version = pls_load(&lock->version, PLS_NONCOMPETING);
    pls_store(&lock->version, version + 1, PLS_WEAKENED(PLS_NONLOOP, PLS_RELEASE));
}

/**
 * Copies @p size bytes of protected data from @p shared to @p out, at any alignment. Call it
 * between pls_seqlock_read_begin() and pls_seqlock_read_retry(), or as the writer.
 */
PLS_INLINE void pls_seqlock_copy_out(void *out, const void *shared, size_t size)
{
    pls_impl_load_speculative(PLS_IMPL_CAST(uint8_t *, out), PLS_IMPL_CAST(const uint8_t *, shared),
                              size);
}

/** Copies @p size bytes from @p in to the protected data at @p shared. Only the writer may. */
PLS_INLINE void pls_seqlock_copy_in(void *shared, const void *in, size_t size)
{
    pls_impl_store_speculative(PLS_IMPL_CAST(uint8_t *, shared), PLS_IMPL_CAST(const uint8_t *, in),
                               size);
}

/** Copies @p size bytes from @p shared to @p out, as they stood between two writes. */
PLS_INLINE void pls_seqlock_read(const pls_seqlock_t *lock, void *out, const void *shared,
                                 size_t size)
{
    /* An odd version, rounded down, is one that has passed. So one test covers both failures. */
    pls_seqlock_version_t version = pls_impl_seqlock_version(lock) / 2 * 2;
    for (;;) {
        pls_seqlock_copy_out(out, shared, size);
        if (PLS_IMPL_LIKELY(!pls_seqlock_read_retry(lock, version)))
            return;
        version = pls_impl_seqlock_await_even(lock);
    }
}

/** Copies @p size bytes from @p in to @p shared, as one write. */
PLS_INLINE void pls_seqlock_write(pls_seqlock_t *lock, void *shared, const void *in, size_t size)
{
    pls_seqlock_write_lock(lock);
    pls_seqlock_copy_in(shared, in, size);
    pls_seqlock_write_unlock(lock);
}

#endif
