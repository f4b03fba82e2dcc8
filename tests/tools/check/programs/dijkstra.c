/* Dijkstra's lock of 1965, whose waiters store the same flag again in every round. */
#include "lock_client.h"

static atomic_int interested[THREADS], passed[THREADS], turn;

static bool is_alone(int me)
{
    for (int other = 0; other < THREADS; other++)
        if (other != me && LOAD(&passed[other], SEQ_CST))
            return false;
    return true;
}

static void acquire(int me)
{
    STORE(&interested[me], 1, SEQ_CST);
    for (;;) {
        int holder = LOAD(&turn, SEQ_CST);
        if (holder != me) {
            STORE(&passed[me], 0, SEQ_CST);
            if (!LOAD(&interested[holder], SEQ_CST))
                STORE(&turn, me, SEQ_CST);
            continue;
        }
        STORE(&passed[me], 1, SEQ_CST);
        if (is_alone(me))
            return;
    }
}

static void release(int me)
{
    STORE(&passed[me], 0, SEQ_CST);
    STORE(&interested[me], 0, SEQ_CST);
}
