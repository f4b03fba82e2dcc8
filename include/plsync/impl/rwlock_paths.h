/* The state and the fast paths of rwlock.h. src/lib/rwlock.c opens with the design. */
#ifndef PLS_IMPL_RWLOCK_PATHS_H
#define PLS_IMPL_RWLOCK_PATHS_H

#include <plsync/impl/thread.h>
#include <plsync/mutex.h>

/* The fields of `count`. */
#define PLS_IMPL_RW_DRAINING 0x1U  /* A writer may be asleep until READERS is 0. */
#define PLS_IMPL_RW_READER 0x2U    /* One of the read holds that are not in slots. */
#define PLS_IMPL_RW_FULL 0x200000U /* The readers' top bit: a reader that finds it backs out. */
#define PLS_IMPL_RW_READERS 0x3ffffeU
#define PLS_IMPL_RW_WRITES 0xfc00000U /* The writer's count of unlocks when READS last wrapped. */
#ifdef PLS_IMPL_MODEL_CHECKING
#define PLS_IMPL_RW_READ 0x80000000U
#else
#define PLS_IMPL_RW_READ 0x10000000U /* The bits from here up, READS, count the counted reads. */
#endif

/* Threads' stacks are evenly spaced, so modulo a prime they get different rows. */
#ifdef PLS_IMPL_MODEL_CHECKING
#define PLS_IMPL_RW_ROWS 1U
#else
#define PLS_IMPL_RW_ROWS 251U
#endif

/* For ThreadSanitizer. */
#define PLS_IMPL_TSAN_TRY_READ (PLS_IMPL_TSAN_TRY | PLS_IMPL_TSAN_READ)

struct pls_impl_rwlock_slot {
    pls_atomic_u32 token;    /* That of the lock that it holds for reading, or 0. */
    pls_atomic_u32 sleepers; /* Writers that wait for the token to go. */
    pls_atomic_ptr thread;   /* Whose hold it is, or null. */
};

struct pls_impl_rwlock {
    pls_mutex_t writer;
    pls_atomic_u32 count;
    pls_atomic_u32 rows;   /* Bit n: the threads of rows n, n + 32 and so on may use their slots. */
    pls_atomic_u32 token;  /* No other lock of its table has had it. Set once, before `rows`... */
    pls_atomic_ptr column; /* ...and so is this: its slot in row 0. Rows are a cache line apart. */
};

PLS_IMPL_API bool pls_impl_rwlock_await_read(struct pls_impl_rwlock *lock, uint64_t deadline);
PLS_IMPL_API bool pls_impl_rwlock_retry_read(struct pls_impl_rwlock *lock);
PLS_IMPL_API void pls_impl_rwlock_consider_slot(struct pls_impl_rwlock *lock);
PLS_IMPL_API bool pls_impl_rwlock_await_write(struct pls_impl_rwlock *lock, bool has_mutex,
                                              uint64_t deadline);
/* Lets readers pass while it waits. So a reader may take a second hold, and writers can starve. */
PLS_IMPL_API bool pls_impl_rwlock_write_after_readers(struct pls_impl_rwlock *lock,
                                                      uint64_t deadline);
/* With `upgrades`, the caller's read hold becomes the write hold. */
PLS_IMPL_API bool pls_impl_rwlock_try_write(struct pls_impl_rwlock *lock, bool upgrades);
/* Does not touch the word, which may be gone. */
PLS_IMPL_API void pls_impl_rwlock_wake_writers(const pls_atomic_u32 *word);

PLS_IMPL_ALWAYS_INLINE uint32_t pls_impl_rwlock_own_row(void)
{
    uint32_t bits = PLS_IMPL_REINTERPRET(uintptr_t, pls_impl_this_thread()) >> 4 & UINT32_MAX;
    return bits % PLS_IMPL_RW_ROWS;
}

/* Acquires `token` and `column` from pls_impl_rwlock_consider_slot(). */
PLS_IMPL_ALWAYS_INLINE bool pls_impl_rwlock_uses_row(const struct pls_impl_rwlock *lock,
                                                     uint32_t row)
{
    return (pls_load(&lock->rows, PLS_WEAKENED(PLS_NONLOOP, PLS_ACQUIRE)) >> row % 32 & 1) != 0;
}

PLS_IMPL_ALWAYS_INLINE uint32_t pls_impl_rwlock_token(const struct pls_impl_rwlock *lock)
{
    return pls_load(&lock->token, PLS_WEAKENED(PLS_NONSYNC, PLS_RELAXED));
}

PLS_IMPL_ALWAYS_INLINE struct pls_impl_rwlock_slot *pls_impl_rwlock_slot_at(void *column,
                                                                            size_t row)
{
    void *slot = PLS_IMPL_CAST(char *, column) + row * PLS_CACHE_LINE_SIZE;
    return PLS_IMPL_CAST(struct pls_impl_rwlock_slot *, slot);
}

/* A writer takes its mutex and then looks for readers, so one of the two sees the other. */
PLS_IMPL_ALWAYS_INLINE bool pls_impl_rwlock_has_writer(const struct pls_impl_rwlock *lock)
{
    return (pls_load(&lock->writer.word, PLS_NONLOOP) & PLS_IMPL_MUTEX_HELD) != 0;
}

/* This and the next release the section to the writer that waits for it. */
PLS_IMPL_ALWAYS_INLINE void pls_impl_rwlock_leave_slot(struct pls_impl_rwlock_slot *slot)
{
    if (PLS_IMPL_UNLIKELY(pls_impl_release_clear(&slot->token, &slot->sleepers) != 0))
        pls_impl_rwlock_wake_writers(&slot->token);
}

PLS_INLINE void pls_impl_rwlock_leave_count(struct pls_impl_rwlock *lock)
{
    uint32_t count =
        pls_fetch_sub(&lock->count, PLS_IMPL_RW_READER, PLS_WEAKENED(PLS_NONLOOP, PLS_RELEASE));
    if (PLS_IMPL_UNLIKELY((count & (PLS_IMPL_RW_READERS | PLS_IMPL_RW_DRAINING)) ==
                          (PLS_IMPL_RW_READER | PLS_IMPL_RW_DRAINING)))
        pls_impl_rwlock_wake_writers(&lock->count);
}

PLS_IMPL_ALWAYS_INLINE bool pls_impl_rwlock_enter_slot(struct pls_impl_rwlock *lock, uint32_t row)
{
    uint32_t token = pls_impl_rwlock_token(lock);
    struct pls_impl_rwlock_slot *slot = pls_impl_rwlock_slot_at(
        pls_load(&lock->column, PLS_WEAKENED(PLS_NONSYNC, PLS_RELAXED)), row);
    uint32_t empty = 0;
    if (PLS_IMPL_UNLIKELY(!pls_cas(&slot->token, &empty, token, PLS_NONLOOP)))
        return false;
    /* A writer that has been and gone may have taken the row out of use. */
    if (PLS_IMPL_UNLIKELY(pls_impl_rwlock_has_writer(lock) ||
                          !pls_impl_rwlock_uses_row(lock, row))) {
        pls_impl_rwlock_leave_slot(slot);
        return false;
    }
    pls_store(&slot->thread, pls_impl_this_thread(), PLS_NONORDERING);
    return true;
}

PLS_INLINE bool pls_impl_rwlock_enter_count(struct pls_impl_rwlock *lock)
{
    if ((pls_load(&lock->writer.word, PLS_HINT) & PLS_IMPL_MUTEX_HELD) != 0)
        return false;
    uint32_t count =
        pls_fetch_add(&lock->count, PLS_IMPL_RW_READER + PLS_IMPL_RW_READ, PLS_NONLOOP);
    if (PLS_IMPL_UNLIKELY(pls_impl_rwlock_has_writer(lock) || (count & PLS_IMPL_RW_FULL) != 0)) {
        pls_impl_rwlock_leave_count(lock);
        return false;
    }
#ifndef PLS_IMPL_RW_NO_SLOTS
    if (PLS_IMPL_UNLIKELY(count >= 0U - PLS_IMPL_RW_READ))
        pls_impl_rwlock_consider_slot(lock);
#endif
    return true;
}

/* Fails only because of a writer or a full count. */
PLS_IMPL_ALWAYS_INLINE bool pls_impl_rwlock_enter_read(struct pls_impl_rwlock *lock)
{
    uint32_t row = pls_impl_rwlock_own_row();
    return PLS_IMPL_LIKELY(pls_impl_rwlock_uses_row(lock, row) &&
                           pls_impl_rwlock_enter_slot(lock, row)) ||
           pls_impl_rwlock_enter_count(lock);
}

/* The slot in which the calling thread holds the lock, or null. */
PLS_IMPL_ALWAYS_INLINE struct pls_impl_rwlock_slot *
pls_impl_rwlock_held_slot(const struct pls_impl_rwlock *lock)
{
    void *column = pls_load(&lock->column, PLS_WEAKENED(PLS_NONSYNC, PLS_RELAXED));
    if (column == PLS_IMPL_NULL)
        return PLS_IMPL_NULL;
    struct pls_impl_rwlock_slot *slot = pls_impl_rwlock_slot_at(column, pls_impl_rwlock_own_row());
    bool holds = pls_load(&slot->thread, PLS_NONORDERING) == pls_impl_this_thread() &&
                 pls_load(&slot->token, PLS_NONORDERING) == pls_impl_rwlock_token(lock);
    return holds ? slot : PLS_IMPL_NULL;
}

PLS_IMPL_ALWAYS_INLINE void pls_impl_rwlock_leave_read(struct pls_impl_rwlock *lock)
{
    struct pls_impl_rwlock_slot *slot = pls_impl_rwlock_held_slot(lock);
    if (PLS_IMPL_UNLIKELY(slot == PLS_IMPL_NULL)) {
        pls_impl_rwlock_leave_count(lock);
        return;
    }
    pls_store(&slot->thread, PLS_IMPL_NULL, PLS_NONORDERING);
    pls_impl_rwlock_leave_slot(slot);
}

PLS_IMPL_ALWAYS_INLINE bool pls_impl_rwlock_claim(struct pls_impl_rwlock *lock)
{
    return (pls_fetch_or(&lock->writer.word, PLS_IMPL_MUTEX_HELD, PLS_NONLOOP) &
            PLS_IMPL_MUTEX_HELD) == 0;
}

PLS_IMPL_ALWAYS_INLINE bool pls_impl_rwlock_enter_write(struct pls_impl_rwlock *lock,
                                                        uint64_t deadline)
{
    if (PLS_IMPL_UNLIKELY(!pls_impl_rwlock_claim(lock)))
        return pls_impl_rwlock_await_write(lock, false, deadline);
    /* In this order: a reader that has left the count may have put its row to use. */
    return ((pls_load(&lock->count, PLS_NONLOOP) & (PLS_IMPL_RW_READERS | PLS_IMPL_RW_DRAINING)) ==
                0 &&
            pls_load(&lock->rows, PLS_NONORDERING) == 0) ||
           pls_impl_rwlock_await_write(lock, true, deadline);
}

#endif
