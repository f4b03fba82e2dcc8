/**
 * @file
 * Mutex: the lock to use unless you have a reason for another. Needs `libplsync`.
 *
 * All its state is in one word, on which waiters sleep. A free mutex is locked by an exchange and
 * unlocked by a subtraction, which on x86 needs no atomic instruction. src/lib/mutex.c has the
 * rest.
 *
 * A waiter polls, unless waits for this mutex have lately been long, and then sleeps. A running
 * thread may take the mutex ahead of sleepers, but an unlock hands it to the first of them once
 * that has waited for a millisecond; docs/sleeping.md gives the bounds.
 *
 * The mutex may be freed as soon as it is unlocked and no thread waits for it, even if an earlier
 * unlock has not yet returned.
 */
#ifndef PLS_MUTEX_H
#define PLS_MUTEX_H

#include <plsync/deadline.h>
#include <plsync/impl/lock.h>
#include <plsync/impl/release.h>
#include <plsync/impl/tsan.h>

/** A mutex for the threads of one process. Zero bytes are a free mutex. */
typedef struct PLS_IMPL_LOCK_TYPE pls_mutex {
    pls_atomic_u32 word; /**< @private The `PLS_IMPL_MUTEX_` fields. */
} pls_mutex_t;

/* clang-format off */
/** A free mutex. */
#define PLS_MUTEX_INIT {{0}}
/* clang-format on */

/** @cond */
/* The fields of the word. src/lib/mutex.c opens with its states. */
#define PLS_IMPL_MUTEX_SLEEPERS 0x1U  /* Waiters may be asleep, and the unlock must wake one. */
#define PLS_IMPL_MUTEX_FRONT 0x2U     /* The first of them had to go back to sleep. */
#define PLS_IMPL_MUTEX_OBSERVERS 0x4U /* An rwlock's readers may be asleep until the unlock. */
#define PLS_IMPL_MUTEX_OFFERED 0x8U   /* The holder has left it to a waiter. */
#define PLS_IMPL_MUTEX_LONG 0x10U     /* Polling was no use to the last waiter. */
#define PLS_IMPL_MUTEX_FLAGS 0x1fU    /* Any of those sends the unlock to the library. */
#define PLS_IMPL_MUTEX_STAMP 0x3ffe0U /* A time, or 0. */
#define PLS_IMPL_MUTEX_HELD 0x40000U  /* Adding this again clears it, and counts an unlock. */
#define PLS_IMPL_MUTEX_UNLOCKS 0xfff80000U /* Once a waiter has started it, and until it wraps. */

/* `word` is what the caller last saw, or 0. */
PLS_IMPL_API bool pls_impl_mutex_contend(pls_mutex_t *mutex, uint32_t word,
                                         pls_deadline_t deadline);
PLS_IMPL_API bool pls_impl_mutex_recover(const pls_mutex_t *mutex, uint32_t lost);
PLS_IMPL_API bool pls_impl_mutex_take_lapsed(pls_mutex_t *mutex);
PLS_IMPL_API void pls_impl_mutex_pass_on(pls_mutex_t *mutex, uint32_t word);
/* Wakes those whom the flags in `word` name. Does not touch the mutex, which may be gone. */
PLS_IMPL_API void pls_impl_mutex_wake(const pls_mutex_t *mutex, uint32_t word);

/* Pairs with the update that ended the last hold. A failure leaves the word as it was. */
PLS_IMPL_ALWAYS_INLINE bool pls_impl_mutex_grab(pls_mutex_t *mutex)
{
    return (pls_fetch_or(&mutex->word, PLS_IMPL_MUTEX_HELD,
                         PLS_WEAKENED(PLS_NONLOOP, PLS_ACQUIRE)) &
            PLS_IMPL_MUTEX_HELD) == 0;
}

/*
 * The same, for a word that was just seen to be 0. It is twice as fast on some processors, because
 * what an exchange stores does not depend on the last unlock.
 */
PLS_IMPL_ALWAYS_INLINE bool pls_impl_mutex_swap(pls_mutex_t *mutex)
{
    uint32_t old =
        pls_exchange(&mutex->word, PLS_IMPL_MUTEX_HELD, PLS_WEAKENED(PLS_NONLOOP, PLS_ACQUIRE));
    return PLS_IMPL_LIKELY(old == 0) || pls_impl_mutex_recover(mutex, old);
}

/* Loads the word for an update. Without the prefetch, a contended mutex is a quarter slower. */
PLS_IMPL_ALWAYS_INLINE uint32_t pls_impl_mutex_peek(pls_mutex_t *mutex)
{
    PLS_IMPL_PREFETCH_TO_WRITE(&mutex->word.pls_impl_value);
    return pls_load(&mutex->word, PLS_HINT);
}

PLS_IMPL_ALWAYS_INLINE bool pls_impl_mutex_try(pls_mutex_t *mutex)
{
    uint32_t word = pls_load(&mutex->word, PLS_HINT);
    if (PLS_IMPL_LIKELY((word & PLS_IMPL_MUTEX_HELD) == 0))
        return pls_impl_mutex_grab(mutex);
    return (word & PLS_IMPL_MUTEX_OFFERED) != 0 && pls_impl_mutex_take_lapsed(mutex);
}

PLS_IMPL_ALWAYS_INLINE bool pls_impl_mutex_acquire(pls_mutex_t *mutex, pls_deadline_t deadline)
{
    uint32_t word = pls_impl_mutex_peek(mutex);
    bool taken = PLS_IMPL_LIKELY(word == 0)
                     ? pls_impl_mutex_swap(mutex)
                     : (word & PLS_IMPL_MUTEX_HELD) == 0 && pls_impl_mutex_grab(mutex);
    return PLS_IMPL_LIKELY(taken) || pls_impl_mutex_contend(mutex, word, deadline);
}

/* A hand-off has to be decided while the mutex is still held, from the `word` of a peek. */
PLS_IMPL_ALWAYS_INLINE void pls_impl_mutex_release_from(pls_mutex_t *mutex, uint32_t word)
{
    if (PLS_IMPL_LIKELY(word == PLS_IMPL_MUTEX_HELD)) {
        word = pls_impl_release_add(&mutex->word, 0U - PLS_IMPL_MUTEX_HELD);
    } else if ((word & PLS_IMPL_MUTEX_FLAGS) == 0) {
        word = pls_impl_release_add(&mutex->word, PLS_IMPL_MUTEX_HELD);
    } else {
        pls_impl_mutex_pass_on(mutex, word);
        return;
    }
    if (PLS_IMPL_UNLIKELY((word & PLS_IMPL_MUTEX_FLAGS) != 0))
        pls_impl_mutex_wake(mutex, word);
}

PLS_IMPL_ALWAYS_INLINE void pls_impl_mutex_release(pls_mutex_t *mutex)
{
    pls_impl_mutex_release_from(mutex, pls_impl_mutex_peek(mutex));
}

/* Locking and unlocking, without the checks of PLS_DEBUG. */
PLS_IMPL_ALWAYS_INLINE bool pls_impl_mutex_lock(pls_mutex_t *mutex, pls_deadline_t deadline,
                                                unsigned how)
{
    pls_impl_tsan_before_lock(mutex, how);
    return pls_impl_tsan_after_lock(mutex, how, pls_impl_mutex_acquire(mutex, deadline));
}

PLS_IMPL_ALWAYS_INLINE void pls_impl_mutex_unlock(pls_mutex_t *mutex)
{
    pls_impl_tsan_before_unlock(mutex, PLS_IMPL_TSAN_WRITE);
    pls_impl_mutex_release(mutex);
    pls_impl_tsan_after_unlock(mutex, PLS_IMPL_TSAN_WRITE);
}
/** @endcond */

/** Waits for the mutex. Not recursive. */
PLS_INLINE void pls_mutex_lock(pls_mutex_t *mutex) PLS_IMPL_LOCKS(mutex)
{
    pls_impl_debug_lock(mutex);
    pls_impl_mutex_lock(mutex, pls_deadline_never(), PLS_IMPL_TSAN_WRITE);
}

/** Takes the mutex if it is free, and returns whether it did. */
PLS_INLINE bool pls_mutex_trylock(pls_mutex_t *mutex) PLS_IMPL_TRIES(mutex)
{
    pls_impl_debug_try(mutex);
    pls_impl_tsan_before_lock(mutex, PLS_IMPL_TSAN_TRY);
    bool taken = pls_impl_tsan_after_lock(mutex, PLS_IMPL_TSAN_TRY, pls_impl_mutex_try(mutex));
    return pls_impl_debug_tried(mutex, taken);
}

/** Waits for the mutex until @p deadline. Returns true if it took it, false on a timeout. */
PLS_INLINE bool pls_mutex_lock_until(pls_mutex_t *mutex, pls_deadline_t deadline)
    PLS_IMPL_TRIES(mutex)
{
    pls_impl_debug_try(mutex);
    bool taken = pls_impl_mutex_lock(mutex, deadline, PLS_IMPL_TSAN_TRY);
    return pls_impl_debug_tried(mutex, taken);
}

/** Releases the mutex, which the calling thread holds. */
PLS_INLINE void pls_mutex_unlock(pls_mutex_t *mutex) PLS_IMPL_UNLOCKS(mutex)
{
    pls_impl_debug_unlock(mutex);
    pls_impl_mutex_unlock(mutex);
}

#endif
