/**
 * @file
 * Reader-writer lock: many readers or one writer, and waiters sleep. Needs `libplsync`.
 *
 * A writer takes a mutex inside the lock, which shuts out new readers, and waits for those inside
 * to leave. Readers that count themselves in the lock take its cache line from each other. So a
 * thread that reads it often gets a slot on a line of its own, and then only reads the lock.
 *
 * The slots follow Linux's big-reader locks (2000) and per-CPU rwsem (2012), and passive
 * reader-writer locks (Liu, Zhang and Chen, 2014). A slot names the lock that it holds, as a hazard
 * pointer names an object (Michael, 2004), so that all locks can share one table.
 *
 * **Nobody starves.** Writers take turns as on a ::pls_mutex_t, and each shuts out new readers from
 * the start of its turn. A reader that writers have passed for a millisecond queues among them.
 *
 * **Reads are not recursive.** If a writer arrives between a thread's first and second
 * pls_rwlock_read_lock(), each waits for the other. `PLS_DEBUG` reports the second call even when
 * no writer comes. A thread that holds a read lock may *try* for another, which can fail.
 *
 * **Limits.** The thread that locks must unlock. The lock's memory can be freed or reused as soon
 * as nobody holds or awaits it, even if an unlock has yet to return, but not while it is held. Past
 * 1,048,575 read holds at once, further readers may have to wait. After `fork()`, the child can use
 * a lock only if no other thread was holding or awaiting it, or once it has set it up afresh. It
 * cannot be shared between processes.
 */
#ifndef PLS_RWLOCK_H
#define PLS_RWLOCK_H

#include <plsync/deadline.h>
#include <plsync/impl/lock.h>
#include <plsync/impl/rwlock_paths.h>
#include <plsync/impl/tsan.h>

/** A reader-writer lock, in 24 bytes at most. Zero bytes are a free lock. */
typedef struct PLS_IMPL_LOCK_TYPE pls_rwlock {
    struct pls_impl_rwlock impl; /**< @private */
} pls_rwlock_t;

/* clang-format off */
/** A free lock. */
#define PLS_RWLOCK_INIT {{PLS_MUTEX_INIT, {0}, {0}, {0}, {PLS_IMPL_NULL}}}
/* clang-format on */

/** Waits until no writer holds or has claimed the lock, and takes it for reading. */
PLS_INLINE void pls_rwlock_read_lock(pls_rwlock_t *lock) PLS_IMPL_LOCKS_SHARED(lock)
{
    pls_impl_debug_read_lock(lock);
    pls_impl_tsan_before_lock(lock, PLS_IMPL_TSAN_READ);
    if (PLS_IMPL_UNLIKELY(!pls_impl_rwlock_enter_read(&lock->impl)))
        pls_impl_rwlock_await_read(&lock->impl, UINT64_MAX);
    pls_impl_tsan_after_lock(lock, PLS_IMPL_TSAN_READ, true);
}

/**
 * Takes the lock for reading if no writer holds or has claimed it, and returns whether it did.
 * Other readers do not make it fail.
 */
PLS_INLINE bool pls_rwlock_read_trylock(pls_rwlock_t *lock) PLS_IMPL_TRIES_SHARED(lock)
{
    pls_impl_debug_try(lock);
    pls_impl_tsan_before_lock(lock, PLS_IMPL_TSAN_TRY_READ);
    bool taken = pls_impl_rwlock_enter_read(&lock->impl) || pls_impl_rwlock_retry_read(&lock->impl);
    pls_impl_tsan_after_lock(lock, PLS_IMPL_TSAN_TRY_READ, taken);
    return pls_impl_debug_read_tried(lock, taken);
}

/** As pls_rwlock_read_lock(), but returns false, without the lock, once @p deadline has passed. */
PLS_INLINE bool pls_rwlock_read_lock_until(pls_rwlock_t *lock, pls_deadline_t deadline)
    PLS_IMPL_TRIES_SHARED(lock)
{
    pls_impl_debug_try(lock);
    pls_impl_tsan_before_lock(lock, PLS_IMPL_TSAN_TRY_READ);
    bool taken = pls_impl_rwlock_enter_read(&lock->impl) ||
                 pls_impl_rwlock_await_read(&lock->impl, deadline.pls_impl_nanoseconds);
    pls_impl_tsan_after_lock(lock, PLS_IMPL_TSAN_TRY_READ, taken);
    return pls_impl_debug_read_tried(lock, taken);
}

/** Releases a read hold of the calling thread. */
PLS_INLINE void pls_rwlock_read_unlock(pls_rwlock_t *lock) PLS_IMPL_UNLOCKS_SHARED(lock)
{
    pls_impl_debug_read_unlock(lock);
    pls_impl_tsan_before_unlock(lock, PLS_IMPL_TSAN_READ);
    pls_impl_rwlock_leave_read(&lock->impl);
    pls_impl_tsan_after_unlock(lock, PLS_IMPL_TSAN_READ);
}

/** Waits until nobody else holds the lock, and takes it for writing. Not recursive. */
PLS_INLINE void pls_rwlock_write_lock(pls_rwlock_t *lock) PLS_IMPL_LOCKS(lock)
{
    pls_impl_debug_lock(lock);
    pls_impl_tsan_before_lock(lock, PLS_IMPL_TSAN_WRITE);
    pls_impl_rwlock_enter_write(&lock->impl, UINT64_MAX);
    pls_impl_tsan_after_lock(lock, PLS_IMPL_TSAN_WRITE, true);
}

/**
 * Takes the lock for writing, and returns true, unless a thread holds it, is in the act of taking
 * it, or has been promised the next turn.
 */
PLS_INLINE bool pls_rwlock_write_trylock(pls_rwlock_t *lock) PLS_IMPL_TRIES(lock)
{
    pls_impl_debug_try(lock);
    pls_impl_tsan_before_lock(lock, PLS_IMPL_TSAN_TRY);
    bool taken = pls_impl_rwlock_try_write(&lock->impl, false);
    pls_impl_tsan_after_lock(lock, PLS_IMPL_TSAN_TRY, taken);
    return pls_impl_debug_tried(lock, taken);
}

/**
 * As pls_rwlock_write_lock(), but returns false, without the lock, once @p deadline has passed.
 * The readers that it kept waiting then go on.
 */
PLS_INLINE bool pls_rwlock_write_lock_until(pls_rwlock_t *lock, pls_deadline_t deadline)
    PLS_IMPL_TRIES(lock)
{
    pls_impl_debug_try(lock);
    pls_impl_tsan_before_lock(lock, PLS_IMPL_TSAN_TRY);
    bool taken = pls_impl_rwlock_enter_write(&lock->impl, deadline.pls_impl_nanoseconds);
    pls_impl_tsan_after_lock(lock, PLS_IMPL_TSAN_TRY, taken);
    return pls_impl_debug_tried(lock, taken);
}

/** Releases the lock, which the calling thread holds for writing. */
PLS_INLINE void pls_rwlock_write_unlock(pls_rwlock_t *lock) PLS_IMPL_UNLOCKS(lock)
{
    pls_impl_debug_unlock(lock);
    pls_impl_tsan_before_unlock(lock, PLS_IMPL_TSAN_WRITE);
    pls_impl_mutex_release(&lock->impl.writer);
    pls_impl_tsan_after_unlock(lock, PLS_IMPL_TSAN_WRITE);
}

/**
 * Turns the calling thread's write hold into a read hold. Other readers may then enter, and no
 * writer gets in between. Release it with pls_rwlock_read_unlock().
 */
PLS_INLINE void pls_rwlock_downgrade(pls_rwlock_t *lock) PLS_IMPL_DOWNGRADES(lock)
{
    pls_impl_debug_downgrade(lock);
    pls_impl_tsan_convert(lock, PLS_IMPL_TSAN_WRITE, PLS_IMPL_TSAN_READ);
    pls_impl_tsan_before_unordered(lock);
    /* The unlock orders this before the next writer's load of the count. */
    pls_fetch_add(&lock->impl.count, PLS_IMPL_RW_READER, PLS_WEAKENED(PLS_NONLOOP, PLS_RELAXED));
    pls_impl_mutex_release(&lock->impl.writer);
    pls_impl_tsan_after_unordered(lock);
}

/**
 * Turns the calling thread's read hold into a write hold, and returns true, if that is the only
 * hold and no writer has claimed the lock. Otherwise returns false at once, and the thread still
 * reads. It never waits, since two readers that did would wait for each other.
 */
PLS_INLINE bool pls_rwlock_try_upgrade(pls_rwlock_t *lock) PLS_IMPL_TRIES_UPGRADE(lock)
{
    pls_impl_debug_try_upgrade(lock);
    pls_impl_tsan_before_unordered(lock);
    bool taken = pls_impl_rwlock_try_write(&lock->impl, true);
    pls_impl_tsan_after_unordered(lock);
    if (taken)
        pls_impl_tsan_convert(lock, PLS_IMPL_TSAN_READ, PLS_IMPL_TSAN_WRITE);
    return pls_impl_debug_tried_upgrade(lock, taken);
}

#endif
