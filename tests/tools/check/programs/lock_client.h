/* Threads that each increment a counter ROUNDS times, under the including file's lock. */
#ifndef LOCK_CLIENT_H
#define LOCK_CLIENT_H

#include "common.h"

#ifndef ROUNDS
#define ROUNDS 1
#endif

static void acquire(int me);
static void release(int me);

static int counter;

static void work(int me)
{
    for (int round = 0; round < ROUNDS; round++) {
        acquire(me);
        counter++;
        release(me);
    }
}

int main(void)
{
    run_threads();
    assert(counter == THREADS * ROUNDS);
    return 0;
}

#endif
