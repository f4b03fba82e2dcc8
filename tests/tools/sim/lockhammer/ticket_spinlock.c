/* A ticket lock with no backoff, released by a locked addition, as Linux's once was. */
#include <plsync/atomic.h>

typedef struct {
    pls_atomic_u32 next, serving;
} lock_t;

void lock_acquire(lock_t *lock, unsigned thread)
{
    (void)thread;
    uint32_t ticket = pls_fetch_add(&lock->next, 1, PLS_NONLOOP);
    while (pls_load(&lock->serving, PLS_LOOP) != ticket)
        pls_spin_hint();
}

void lock_release(lock_t *lock, unsigned thread)
{
    (void)thread;
    pls_fetch_add(&lock->serving, 1, PLS_NONLOOP);
}
