/* The accesses of Linux's optimistic spin queue, an MCS lock whose waiters may leave, when none
 * does. */
#include <plsync/atomic.h>

typedef struct {
    _Alignas(128) pls_atomic_u32 next;
    pls_atomic_u32 previous, granted;
} node_t;

typedef struct {
    pls_atomic_u32 tail;
    node_t nodes[LOCK_THREADS + 1];
} lock_t;

void lock_acquire(lock_t *lock, unsigned thread)
{
    node_t *node = &lock->nodes[++thread];
    pls_store(&node->granted, 0, PLS_NONCOMPETING);
    pls_store(&node->next, 0, PLS_NONCOMPETING);
    uint32_t previous = pls_exchange(&lock->tail, thread, PLS_NONLOOP);
    if (previous == 0)
        return;
    pls_store(&node->previous, previous, PLS_NONCOMPETING);
    pls_store(&lock->nodes[previous].next, thread, PLS_LOOP);
    while (pls_load(&node->granted, PLS_LOOP) == 0)
        pls_spin_hint();
}

void lock_release(lock_t *lock, unsigned thread)
{
    node_t *node = &lock->nodes[++thread];
    uint32_t last = thread, next = 0;
    if (pls_cas(&lock->tail, &last, 0, PLS_NONLOOP))
        return;
    while ((next = pls_exchange(&node->next, 0, PLS_NONLOOP)) == 0)
        while (pls_load(&node->next, PLS_HINT) == 0)
            pls_spin_hint();
    pls_store(&lock->nodes[next].granted, 1, PLS_LOOP);
}
