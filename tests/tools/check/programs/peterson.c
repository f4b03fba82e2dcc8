/* Peterson's lock, with a fence after each store. Total store order needs only the second. */
#include "lock_client.h"

#ifndef FIRST_FENCE
#define FIRST_FENCE SEQ_CST
#endif

static atomic_int wants[2], victim;

static void acquire(int me)
{
    STORE(&wants[me], 1, RELEASE);
    FENCE(FIRST_FENCE);
    STORE(&victim, me, RELEASE);
    FENCE(SEQ_CST);
    while (LOAD(&wants[1 - me], ACQUIRE) && LOAD(&victim, ACQUIRE) == me) {
    }
}

static void release(int me)
{
    STORE(&wants[me], 0, RELEASE);
}
