/* The accesses of Linux's queued lock: a lock byte, one pending waiter, and then an MCS queue. */
#include <stdatomic.h>
#include <stdint.h>

#include <plsync/wait.h>

enum {
    LOCKED = 1,
    PENDING = 1 << 8,
    TAIL_SHIFT = 16
};

typedef struct {
    _Alignas(128) atomic_uint next;
    atomic_uint is_head;
} node_t;

typedef struct {
    union {
        atomic_uint word;
        _Atomic uint8_t locked;
        _Atomic uint16_t halves[2];
    };
    node_t nodes[LOCK_THREADS + 1];
} lock_t;

static unsigned await_clear(atomic_uint *word, unsigned bits)
{
    unsigned seen = 0;
    while (((seen = atomic_load(word)) & bits) != 0)
        pls_spin_hint();
    return seen;
}

static unsigned await_set(atomic_uint *word)
{
    unsigned seen = 0;
    while ((seen = atomic_load(word)) == 0)
        pls_spin_hint();
    return seen;
}

static void queue(lock_t *lock, unsigned thread)
{
    node_t *node = &lock->nodes[thread];
    atomic_store_explicit(&node->is_head, 0, memory_order_relaxed);
    atomic_store_explicit(&node->next, 0, memory_order_relaxed);
    unsigned previous = atomic_exchange(&lock->halves[1], (uint16_t)thread);
    if (previous != 0) {
        atomic_store_explicit(&lock->nodes[previous].next, thread, memory_order_release);
        await_set(&node->is_head);
    }
    unsigned next = atomic_load(&node->next), seen = await_clear(&lock->word, LOCKED | PENDING);
    if (seen >> TAIL_SHIFT == thread && atomic_compare_exchange_strong(&lock->word, &seen, LOCKED))
        return;
    atomic_store_explicit(&lock->locked, LOCKED, memory_order_relaxed);
    atomic_store_explicit(&lock->nodes[next != 0 ? next : await_set(&node->next)].is_head, 1,
                          memory_order_release);
}

void lock_acquire(lock_t *lock, unsigned thread)
{
    unsigned seen = 0;
    while (!atomic_compare_exchange_strong(&lock->word, &seen,
                                           seen == 0 ? LOCKED : LOCKED | PENDING)) {
        while (seen == PENDING)
            seen = atomic_load(&lock->word);
        if (seen > LOCKED) {
            queue(lock, thread + 1);
            return;
        }
    }
    if (seen == LOCKED) {
        await_clear(&lock->word, LOCKED);
        atomic_store_explicit(&lock->halves[0], LOCKED, memory_order_relaxed);
    }
}

void lock_release(lock_t *lock, unsigned thread)
{
    (void)thread;
    atomic_store_explicit(&lock->locked, 0, memory_order_release);
}
