/* Broken: a lock for two threads, each of which gives way to the other. */
#include <stdatomic.h>

typedef struct {
    atomic_uint wants[2];
} lock_t;

void lock_acquire(lock_t *lock, unsigned thread)
{
    atomic_store(&lock->wants[thread], 1);
    while (atomic_load(&lock->wants[1 - thread]) != 0)
        continue;
}

void lock_release(lock_t *lock, unsigned thread)
{
    atomic_store(&lock->wants[thread], 0);
}
