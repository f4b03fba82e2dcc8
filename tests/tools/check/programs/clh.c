#include "lock_client.h"

#ifndef SWAP
#define SWAP memory_order_acq_rel
#endif

static atomic_bool nodes[THREADS + 1];
static atomic_bool *_Atomic tail = &nodes[THREADS];
static _Thread_local atomic_bool *mine, *predecessor;

static void acquire(int me)
{
    if (!mine)
        mine = &nodes[me];
    STORE(mine, true, RELAXED);
    predecessor = EXCHANGE(&tail, mine, SWAP);
    while (LOAD(predecessor, ACQUIRE)) {
    }
}

static void release(int me)
{
    (void)me;
    STORE(mine, false, RELEASE);
    mine = predecessor;
}
