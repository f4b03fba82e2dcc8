#include "lock_client.h"

static atomic_int choosing[THREADS], number[THREADS];

static void acquire(int me)
{
    int mine = 1;
#ifndef NO_CHOOSING
    STORE(&choosing[me], 1, SEQ_CST);
#endif
    for (int other = 0; other < THREADS; other++) {
        int theirs = LOAD(&number[other], SEQ_CST);
        mine = theirs >= mine ? theirs + 1 : mine;
    }
    STORE(&number[me], mine, SEQ_CST);
    STORE(&choosing[me], 0, SEQ_CST);
    for (int other = 0; other < THREADS; other++) {
        while (LOAD(&choosing[other], SEQ_CST)) {
        }
        int theirs;
        do
            theirs = LOAD(&number[other], SEQ_CST);
        while (theirs != 0 && (theirs < mine || (theirs == mine && other < me)));
    }
}

static void release(int me)
{
    STORE(&number[me], 0, SEQ_CST);
}
