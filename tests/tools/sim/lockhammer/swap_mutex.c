/* A bare loop of exchanges. */
#include <stdatomic.h>

typedef struct {
    atomic_uint held;
} lock_t;

void lock_acquire(lock_t *lock, unsigned thread)
{
    (void)thread;
    while (atomic_exchange_explicit(&lock->held, 1, memory_order_acquire) != 0)
        continue;
}

void lock_release(lock_t *lock, unsigned thread)
{
    (void)thread;
    atomic_store_explicit(&lock->held, 0, memory_order_release);
}
