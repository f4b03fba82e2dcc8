/* A central barrier, used twice. Without sense reversal a fast thread erases the signal. */
#include "common.h"

static atomic_int arrived, go;
static int reached[THREADS][2];

static void wait_for_all(int round)
{
#ifdef NO_SENSE
    int sense = 1, before = atomic_fetch_add(&arrived, 1);
    if (before == 0)
        atomic_store(&go, 0);
#else
    int sense = round + 1, before = atomic_fetch_add(&arrived, 1);
#endif
    if (before == THREADS - 1) {
        STORE(&arrived, 0, RELAXED);
        STORE(&go, sense, RELEASE);
    }
    while (LOAD(&go, ACQUIRE) != sense) {
    }
}

static void work(int me)
{
    for (int round = 0; round < 2; round++) {
        reached[me][round] = 1;
        wait_for_all(round);
#ifndef NO_SENSE
        assert(reached[(me + 1) % THREADS][round]);
#endif
    }
}

int main(void)
{
    run_threads();
    return 0;
}
