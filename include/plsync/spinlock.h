/**
 * @file
 * The spin lock to use if you would rather not choose: one word, cheap when free, queued when hot.
 *
 * As in Linux's qspinlock, the word holds a lock bit and the tail of an MCS queue. Only the queue's
 * head watches the word, so traffic does not grow with the number of waiters. A waiter leaves the
 * queue as it takes the lock, so its node is a local variable of the slow path.
 *
 * As in the hybrid form of that lock for virtual machines (Long, 2017), an arrival may steal a free
 * lock ahead of the queue. That keeps the data in one cache, and keeps the lock busy while the head
 * is off its CPU. A head that has waited long sets a bit that forbids it.
 *
 * Linux releases with a plain store to a part of the word that holds no tail. C has no atomic
 * access to part of a word, so this lock has two modes. Taken without a fight it is *shut*: nobody
 * may queue, and a store to the whole word releases it. Taken after a wait it is *open*: waiters
 * queue, and the release is an atomic update. It stays open until the queue has drained.
 *
 * | Word                 | Meaning                 | An arrival                           |
 * | -------------------- | ----------------------- | ------------------------------------ |
 * | 0                    | free                    | takes it                             |
 * | HELD                 | held, shut              | backs off; in the end sets URGENT    |
 * | HELD, URGENT         | will open on release    | backs off                            |
 * | OPEN, any tail       | free                    | takes it                             |
 * | OPEN, HELD, any tail | held                    | queues                               |
 * | OPEN, URGENT, a tail | kept for the head       | queues                               |
 *
 * Threads in the queue enter in order, and cannot starve. It works within one process only.
 */
#ifndef PLS_SPINLOCK_H
#define PLS_SPINLOCK_H

#include <plsync/impl/lock.h>
#include <plsync/impl/word.h>

/** A spin lock. Zero bytes are a free lock. */
typedef struct PLS_IMPL_LOCK_TYPE pls_spinlock {
    pls_impl_atomic_word_t word; /**< @private Three flags, and the last node in the queue. */
} pls_spinlock_t;

/* clang-format off */
/** A free lock. */
#define PLS_SPINLOCK_INIT {{0}}
/* clang-format on */

/** @cond */
#define PLS_IMPL_SPINLOCK_HELD PLS_IMPL_BIT(0)
/* Never changes while HELD is set. Set whenever there is a tail. */
#define PLS_IMPL_SPINLOCK_OPEN PLS_IMPL_BIT(1)
/* On a shut lock it is only a request, which the releasing store may wipe. */
#define PLS_IMPL_SPINLOCK_URGENT PLS_IMPL_BIT(2)
#define PLS_IMPL_SPINLOCK_FLAGS (PLS_IMPL_BIT(3) - 1)
#define PLS_IMPL_SPINLOCK_BARRED (PLS_IMPL_SPINLOCK_HELD | PLS_IMPL_SPINLOCK_URGENT)
#define PLS_IMPL_SPINLOCK_HELD_OPEN (PLS_IMPL_SPINLOCK_HELD | PLS_IMPL_SPINLOCK_OPEN)

/*
 * In spin hints. A waiter's backoff grows, and it turns urgent on reaching the last. Chosen with
 * `plsync-bench --lock spinlock --threads 2,8`.
 */
#define PLS_IMPL_SPINLOCK_FIRST_BACKOFF 2
#define PLS_IMPL_SPINLOCK_BACKOFF_GROWTH 8
/* Polls by a head that had to queue, before it starts to back off. */
#ifndef PLS_IMPL_SPINLOCK_EAGER_POLLS
#define PLS_IMPL_SPINLOCK_EAGER_POLLS 32
#endif
#ifndef PLS_IMPL_SPINLOCK_LAST_BACKOFF
#define PLS_IMPL_SPINLOCK_LAST_BACKOFF 1024
#endif

typedef struct {
    PLS_IMPL_ALIGNAS(8) pls_atomic_ptr next; /* Aligned to leave room for the flags. */
    pls_atomic_u32 waiting;                  /* 1 until this node is the head. */
} pls_impl_spinlock_node_t;
/** @endcond */

PLS_INLINE pls_impl_spinlock_node_t *pls_impl_spinlock_tail(pls_impl_word_t word)
{
    return PLS_IMPL_REINTERPRET(pls_impl_spinlock_node_t *, word & ~PLS_IMPL_SPINLOCK_FLAGS);
}

/* Sets the word to `taken` if it is still `seen`, acquiring the last section. */
PLS_INLINE bool pls_impl_spinlock_take(pls_spinlock_t *lock, pls_impl_word_t seen,
                                       pls_impl_word_t taken)
{
    return pls_cas(&lock->word, &seen, taken, PLS_WEAKENED(PLS_NONLOOP, PLS_ACQUIRE));
}

/* Sets URGENT if the word is still `seen`. That decides only who is next. */
PLS_INLINE bool pls_impl_spinlock_urge(pls_spinlock_t *lock, pls_impl_word_t seen)
{
    return pls_cas(&lock->word, &seen, seen | PLS_IMPL_SPINLOCK_URGENT,
                   PLS_WEAKENED(PLS_NONLOOP, PLS_RELAXED));
}

/* Takes the lock and returns 0, or queues `node` and returns the word as it was before. */
PLS_INLINE pls_impl_word_t pls_impl_spinlock_take_or_queue(pls_spinlock_t *lock,
                                                           pls_impl_spinlock_node_t *node)
{
    uint32_t backoff = PLS_IMPL_SPINLOCK_FIRST_BACKOFF;
    pls_waiter_t waiter = pls_waiter_start();
    for (;;) {
        pls_impl_word_t seen = pls_load(&lock->word, PLS_HINT);
        if ((seen & PLS_IMPL_SPINLOCK_BARRED) == 0) {
            if (pls_impl_spinlock_take(lock, seen, seen | PLS_IMPL_SPINLOCK_HELD_OPEN))
                return 0;
        } else if ((seen & PLS_IMPL_SPINLOCK_OPEN) != 0) {
            pls_impl_word_t queued = PLS_IMPL_ADDRESS_WORD(node) | (seen & PLS_IMPL_SPINLOCK_FLAGS);
            /* Releases this node's set-up to its successor, and acquires its predecessor's. */
            if (pls_cas(&lock->word, &seen, queued, PLS_WEAKENED(PLS_NONLOOP, PLS_ACQ_REL)))
                return seen;
        } else if (seen == PLS_IMPL_SPINLOCK_HELD && backoff >= PLS_IMPL_SPINLOCK_LAST_BACKOFF &&
                   pls_impl_spinlock_urge(lock, seen)) {
            waiter = pls_waiter_start();
            continue;
        }
        pls_wait(&waiter, backoff);
        if (backoff < PLS_IMPL_SPINLOCK_LAST_BACKOFF)
            backoff *= PLS_IMPL_SPINLOCK_BACKOFF_GROWTH;
    }
}

/* Takes the lock for the queue's head, and returns whether the queue goes on behind it. */
PLS_INLINE bool pls_impl_spinlock_take_as_head(pls_spinlock_t *lock, pls_impl_spinlock_node_t *node,
                                               bool is_crowded)
{
    /* With many waiters the lock should not stand free while the head backs off. */
    for (uint32_t polls = 0; is_crowded && polls < PLS_IMPL_SPINLOCK_EAGER_POLLS &&
                             (pls_load(&lock->word, PLS_HINT) & PLS_IMPL_SPINLOCK_HELD) != 0;
         polls++)
        pls_spin_hint();
    uint32_t backoff = PLS_IMPL_SPINLOCK_FIRST_BACKOFF;
    pls_waiter_t waiter = pls_waiter_start();
    for (;;) {
        pls_impl_word_t seen = pls_load(&lock->word, PLS_HINT);
        bool urgent = (seen & PLS_IMPL_SPINLOCK_URGENT) != 0;
        if ((seen & PLS_IMPL_SPINLOCK_HELD) == 0) {
            bool followed = pls_impl_spinlock_tail(seen) != node;
            pls_impl_word_t tail = followed ? seen & ~PLS_IMPL_SPINLOCK_FLAGS : 0;
            if (pls_impl_spinlock_take(lock, seen, tail | PLS_IMPL_SPINLOCK_HELD_OPEN))
                return followed;
        } else if (!urgent && backoff >= PLS_IMPL_SPINLOCK_LAST_BACKOFF &&
                   pls_impl_spinlock_urge(lock, seen)) {
            /* Everyone now waits for this thread, so it spins afresh before it gives way. */
            waiter = pls_waiter_start();
            continue;
        }
        pls_wait(&waiter, backoff < PLS_IMPL_SPINLOCK_LAST_BACKOFF ? backoff : 1);
        if (backoff < PLS_IMPL_SPINLOCK_LAST_BACKOFF)
            backoff *= PLS_IMPL_SPINLOCK_BACKOFF_GROWTH;
    }
}

PLS_IMPL_SLOW_PATH void pls_impl_spinlock_contend(pls_spinlock_t *lock)
{
    pls_impl_spinlock_node_t node;
    pls_store(&node.next, PLS_IMPL_NULL, PLS_NONCOMPETING);
    pls_impl_word_t before = pls_impl_spinlock_take_or_queue(lock, &node);
    if (before == 0)
        return;

    /* From here on it is an MCS lock, whose section is being the head. */
    pls_impl_spinlock_node_t *predecessor = pls_impl_spinlock_tail(before);
    if (predecessor != PLS_IMPL_NULL) {
        pls_store(&node.waiting, 1, PLS_NONCOMPETING);
        pls_store(&predecessor->next, &node, PLS_LOOP);
        /* It needs no order: the predecessor holds the lock by then, and its release gives that. */
        pls_await_eq(&node.waiting, 0, PLS_WEAKENED(PLS_LOOP, PLS_RELAXED));
    }
    if (pls_impl_spinlock_take_as_head(lock, &node, predecessor != PLS_IMPL_NULL)) {
        void *successor = pls_await_ne(&node.next, PLS_IMPL_NULL, PLS_LOOP);
        pls_store(&PLS_IMPL_CAST(pls_impl_spinlock_node_t *, successor)->waiting, 0,
                  PLS_WEAKENED(PLS_LOOP, PLS_RELAXED));
    }
}

PLS_IMPL_SLOW_PATH void pls_impl_spinlock_release_to_waiters(pls_spinlock_t *lock,
                                                             pls_impl_word_t seen)
{
    if ((seen & PLS_IMPL_SPINLOCK_OPEN) == 0)
        pls_store(&lock->word, PLS_IMPL_SPINLOCK_OPEN, PLS_WEAKENED(PLS_NONLOOP, PLS_RELEASE));
    else if (seen != PLS_IMPL_SPINLOCK_HELD_OPEN ||
             !pls_cas(&lock->word, &seen, 0, PLS_WEAKENED(PLS_NONLOOP, PLS_RELEASE)))
        pls_fetch_sub(&lock->word, PLS_IMPL_SPINLOCK_HELD, PLS_WEAKENED(PLS_NONLOOP, PLS_RELEASE));
}

/** Waits for the lock. Not recursive. */
PLS_INLINE void pls_spinlock_lock(pls_spinlock_t *lock) PLS_IMPL_LOCKS(lock)
{
    pls_impl_debug_lock(lock);
    if (PLS_IMPL_UNLIKELY(!pls_impl_spinlock_take(lock, 0, PLS_IMPL_SPINLOCK_HELD)))
        pls_impl_spinlock_contend(lock);
}

/** Takes the lock if it is free and not kept for a waiter, and returns whether it did. */
PLS_INLINE bool pls_spinlock_trylock(pls_spinlock_t *lock) PLS_IMPL_TRIES(lock)
{
    pls_impl_debug_try(lock);
    pls_impl_word_t seen = pls_load(&lock->word, PLS_HINT);
    bool taken = (seen & PLS_IMPL_SPINLOCK_BARRED) == 0 &&
                 pls_impl_spinlock_take(lock, seen, seen | PLS_IMPL_SPINLOCK_HELD);
    return pls_impl_debug_tried(lock, taken);
}

/** Releases the lock, which the calling thread holds. */
PLS_INLINE void pls_spinlock_unlock(pls_spinlock_t *lock) PLS_IMPL_UNLOCKS(lock)
{
    pls_impl_debug_unlock(lock);
    PLS_IMPL_PREFETCH_TO_WRITE(&lock->word);
    /* The rest of the word may be stale, but OPEN is as this thread left it. */
    pls_impl_word_t seen = pls_load(&lock->word, PLS_HINT);
    if (PLS_IMPL_LIKELY(seen == PLS_IMPL_SPINLOCK_HELD))
        pls_store(&lock->word, 0, PLS_WEAKENED(PLS_NONLOOP, PLS_RELEASE));
    else
        pls_impl_spinlock_release_to_waiters(lock, seen);
}

#endif
