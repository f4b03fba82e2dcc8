#include "lock_client.h"

static atomic_int level[THREADS], victim[THREADS];

static bool must_wait(int me, int at)
{
    for (int other = 0; other < THREADS; other++)
        if (other != me && LOAD(&level[other], SEQ_CST) >= at)
            return LOAD(&victim[at], SEQ_CST) == me;
    return false;
}

static void acquire(int me)
{
    for (int at = 1; at < THREADS; at++) {
        STORE(&level[me], at, SEQ_CST);
        STORE(&victim[at], me, SEQ_CST);
        while (must_wait(me, at)) {
        }
    }
}

static void release(int me)
{
    STORE(&level[me], 0, SEQ_CST);
}
