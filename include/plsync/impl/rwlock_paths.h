/*
 * The state and the fast paths of rwlock.h. The slow paths are in src/lib/rwlock.c.
 *
 * A read hold is a token in one of two places: the count in the lock's state or, while the lock is
 * biased, the reader's slot in the process's table. Threads may share a slot, and their tokens for
 * one lock are then alike: whoever leaves first empties the slot, and the others lower the count.
 * So a reader need not remember where it put its own.
 */
#ifndef PLS_IMPL_RWLOCK_PATHS_H
#define PLS_IMPL_RWLOCK_PATHS_H

#include <errno.h>

#include <plsync/impl/process.h>

/* The fields of `state`. */

/* A writer has claimed the lock. No reader enters, and the writer does once the last has left. */
#define PLS_IMPL_RW_WRITER 0x1U
/* Slots may hold tokens. Set by a reader; cleared only by a writer that saw them all leave. */
#define PLS_IMPL_RW_BIASED 0x2U
/* Threads may sleep on `state`. Whoever clears WRITER or repays the last OWED wakes them. */
#define PLS_IMPL_RW_ASLEEP 0x4U
/* The writer that has claimed the lock may be asleep until the count falls to 0. */
#define PLS_IMPL_RW_DRAINING 0x8U
/* The writer at the head of the queue has waited long, and no other may claim the lock. */
#define PLS_IMPL_RW_RESERVED 0x10U
/* Counts readers that have waited long. No writer claims the lock until they have had it. */
#define PLS_IMPL_RW_OWED 0x20U
#define PLS_IMPL_RW_ALL_OWED 0xfe0U
/* Counts the read holds that are not in slots. */
#define PLS_IMPL_RW_READER 0x1000U
#define PLS_IMPL_RW_ALL_READERS 0xfffff000U

/* Added to the token in a slot by a writer that sleeps until it is gone. */
#define PLS_IMPL_RW_WATCHED 1U

/*
 * A bias costs the next writer a look at every row of the table, so it takes a run of reads to
 * earn one. Reads that overlap are the ones that it speeds up most, and count for more. Chosen with
 * `plsync-bench --workload read-mostly --lock rwlock`.
 */
#ifdef PLS_IMPL_MODEL_CHECKING
#define PLS_IMPL_RW_READS_TO_BIAS 2U
#define PLS_IMPL_RW_OVERLAP_WEIGHT 1U
#else
#define PLS_IMPL_RW_READS_TO_BIAS 128U
#define PLS_IMPL_RW_OVERLAP_WEIGHT 16U
#endif

/* For ThreadSanitizer. */
#define PLS_IMPL_TSAN_TRY_READ (PLS_IMPL_TSAN_TRY | PLS_IMPL_TSAN_READ)

struct pls_impl_rwlock {
    pls_atomic_u32 state;
    pls_atomic_u32 reads; /* Roughly, the weight of the reads since the last write. */
};

PLS_IMPL_API bool pls_impl_rwlock_await_read(struct pls_impl_rwlock *lock, uint64_t deadline);
PLS_IMPL_API bool pls_impl_rwlock_await_write(struct pls_impl_rwlock *lock, uint32_t state,
                                              uint64_t deadline);
PLS_IMPL_API bool pls_impl_rwlock_retry_read(struct pls_impl_rwlock *lock);
PLS_IMPL_API bool pls_impl_rwlock_retry_write(struct pls_impl_rwlock *lock, uint32_t state);
/* These two do not touch the lock, which may be gone. */
PLS_IMPL_API void pls_impl_rwlock_wake_writer(const struct pls_impl_rwlock *lock);
PLS_IMPL_API void pls_impl_rwlock_wake_sleepers(const struct pls_impl_rwlock *lock);

PLS_INLINE pls_atomic_ptr *pls_impl_rwlock_slot(const struct pls_impl_rwlock *lock, size_t row)
{
    return &pls_impl_process->readers[row].places[(pls_impl_hash(lock) >> 29) % PLS_IMPL_ROW_SLOTS];
}

/*
 * The address of errno tells threads apart, and is the same in every library that a thread calls.
 * Threads' stacks are evenly spaced, so modulo a prime they get different rows.
 */
PLS_INLINE pls_atomic_ptr *pls_impl_rwlock_own_slot(const struct pls_impl_rwlock *lock)
{
    return pls_impl_rwlock_slot(lock, PLS_IMPL_REINTERPRET(uintptr_t, &errno) % PLS_IMPL_ROWS);
}

PLS_INLINE bool pls_impl_rwlock_is_token(const struct pls_impl_rwlock *lock, const void *content)
{
    return (PLS_IMPL_REINTERPRET(uintptr_t, content) | PLS_IMPL_RW_WATCHED) ==
           (PLS_IMPL_REINTERPRET(uintptr_t, lock) | PLS_IMPL_RW_WATCHED);
}

PLS_INLINE void pls_impl_rwlock_leave_read(struct pls_impl_rwlock *lock)
{
    pls_atomic_ptr *slot = pls_impl_rwlock_own_slot(lock);
    for (;;) {
        /* If another reader took this one's token, its section reaches the writer through here. */
        void *content = pls_load(slot, PLS_WEAKENED(PLS_NONLOOP, PLS_ACQUIRE));
        if (!pls_impl_rwlock_is_token(lock, content))
            break;
        /* This or the subtraction below releases the section to the writer that drains it. */
        if (pls_cas(slot, &content, PLS_IMPL_NULL, PLS_WEAKENED(PLS_NONLOOP, PLS_RELEASE))) {
            if (PLS_IMPL_UNLIKELY(content != lock))
                pls_impl_rwlock_wake_writer(lock);
            return;
        }
    }
    uint32_t state =
        pls_fetch_sub(&lock->state, PLS_IMPL_RW_READER, PLS_WEAKENED(PLS_NONLOOP, PLS_RELEASE));
    if (PLS_IMPL_UNLIKELY((state & (PLS_IMPL_RW_ALL_READERS | PLS_IMPL_RW_DRAINING)) ==
                          (PLS_IMPL_RW_READER | PLS_IMPL_RW_DRAINING)))
        pls_impl_rwlock_wake_writer(lock);
}

PLS_INLINE bool pls_impl_rwlock_admits_reader(uint32_t state)
{
    return (state & PLS_IMPL_RW_WRITER) == 0 && state < PLS_IMPL_RW_ALL_READERS;
}

PLS_INLINE bool pls_impl_rwlock_admits_to_slot(uint32_t state)
{
    return (state & (PLS_IMPL_RW_WRITER | PLS_IMPL_RW_BIASED)) == PLS_IMPL_RW_BIASED;
}

PLS_INLINE bool pls_impl_rwlock_enter_slot(struct pls_impl_rwlock *lock)
{
    void *empty = PLS_IMPL_NULL;
    if (!pls_cas(pls_impl_rwlock_own_slot(lock), &empty, lock, PLS_NONLOOP))
        return false;
    /* A writer claims and then looks at the slots, so one of the two sees the other. */
    if (PLS_IMPL_LIKELY(pls_impl_rwlock_admits_to_slot(pls_load(&lock->state, PLS_NONLOOP))))
        return true;
    pls_impl_rwlock_leave_read(lock);
    return false;
}

PLS_INLINE bool pls_impl_rwlock_enter_count(struct pls_impl_rwlock *lock, uint32_t state)
{
    uint32_t reads = pls_load(&lock->reads, PLS_QUANTUM) +
                     (state >= PLS_IMPL_RW_READER ? PLS_IMPL_RW_OVERLAP_WEIGHT : 1);
    uint32_t bias = reads >= PLS_IMPL_RW_READS_TO_BIAS ? PLS_IMPL_RW_BIASED : 0;
    if (!pls_cas(&lock->state, &state, (state + PLS_IMPL_RW_READER) | bias,
                 PLS_WEAKENED(PLS_NONLOOP, PLS_ACQUIRE)))
        return false;
    if (bias == 0)
        pls_store(&lock->reads, reads, PLS_QUANTUM);
    return true;
}

/* One attempt, which may also fail because of another reader. */
PLS_INLINE bool pls_impl_rwlock_enter_read_from(struct pls_impl_rwlock *lock, uint32_t state)
{
    return (pls_impl_rwlock_admits_to_slot(state) && pls_impl_rwlock_enter_slot(lock)) ||
           (pls_impl_rwlock_admits_reader(state) && pls_impl_rwlock_enter_count(lock, state));
}

PLS_INLINE bool pls_impl_rwlock_enter_read(struct pls_impl_rwlock *lock)
{
    return pls_impl_rwlock_enter_read_from(lock, pls_load(&lock->state, PLS_HINT));
}

/* Takes an idle lock that has no bias, and returns 0. Otherwise returns the state. */
PLS_INLINE uint32_t pls_impl_rwlock_enter_write(struct pls_impl_rwlock *lock)
{
    uint32_t state = 0;
    pls_cas(&lock->state, &state, PLS_IMPL_RW_WRITER, PLS_WEAKENED(PLS_NONLOOP, PLS_ACQUIRE));
    return state;
}

/* Gives up a writer's claim, and with it the bits in `also`. */
PLS_INLINE void pls_impl_rwlock_drop_claim(struct pls_impl_rwlock *lock, uint32_t also)
{
    uint32_t dropped = PLS_IMPL_RW_WRITER | PLS_IMPL_RW_ASLEEP | PLS_IMPL_RW_DRAINING | also;
    /* Releases the section to whoever enters or claims next. */
    uint32_t state = pls_fetch_and(&lock->state, ~dropped, PLS_WEAKENED(PLS_NONLOOP, PLS_RELEASE));
    if (PLS_IMPL_UNLIKELY(state & PLS_IMPL_RW_ASLEEP))
        pls_impl_rwlock_wake_sleepers(lock);
}

PLS_INLINE void pls_impl_rwlock_leave_write(struct pls_impl_rwlock *lock)
{
    pls_store(&lock->reads, 0, PLS_QUANTUM);
    pls_impl_rwlock_drop_claim(lock, PLS_IMPL_RW_BIASED);
}

#endif
