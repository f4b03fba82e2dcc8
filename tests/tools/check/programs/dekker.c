#include "lock_client.h"

static atomic_int wants[2], turn;

static void acquire(int me)
{
    STORE(&wants[me], 1, SEQ_CST);
    while (LOAD(&wants[1 - me], SEQ_CST)) {
        if (LOAD(&turn, SEQ_CST) == me)
            continue;
        STORE(&wants[me], 0, SEQ_CST);
        while (LOAD(&turn, SEQ_CST) != me) {
        }
        STORE(&wants[me], 1, SEQ_CST);
    }
}

static void release(int me)
{
    STORE(&turn, 1 - me, SEQ_CST);
    STORE(&wants[me], 0, SEQ_CST);
}
