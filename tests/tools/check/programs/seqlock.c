#include "common.h"

#ifndef WRITE_FENCE
#define WRITE_FENCE memory_order_release
#endif
#ifndef READ_FENCE
#define READ_FENCE memory_order_acquire
#endif

static atomic_int sequence, left, right;

static void write_pair(int value)
{
    int before = LOAD(&sequence, RELAXED);
    STORE(&sequence, before + 1, RELAXED);
    FENCE(WRITE_FENCE);
    STORE(&left, value, RELAXED);
    STORE(&right, value, RELAXED);
    STORE(&sequence, before + 2, RELEASE);
}

static void work(int me)
{
    if (me == 0) {
        write_pair(1);
        write_pair(2);
        return;
    }
    int before, a, b;
    do {
        before = LOAD(&sequence, ACQUIRE);
        a = LOAD(&left, RELAXED);
        b = LOAD(&right, RELAXED);
        FENCE(READ_FENCE);
    } while (before % 2 != 0 || LOAD(&sequence, RELAXED) != before);
    assert(a == b);
}

int main(void)
{
    run_threads();
    return 0;
}
