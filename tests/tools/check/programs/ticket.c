#include "lock_client.h"

static atomic_uint next, serving;

static void acquire(int me)
{
    (void)me;
    unsigned ticket = ADD(&next, 1, RELAXED);
    while (LOAD(&serving, ACQUIRE) != ticket) {
    }
}

static void release(int me)
{
    (void)me;
    STORE(&serving, LOAD(&serving, RELAXED) + 1, RELEASE);
}
