#ifdef ADAPTER_ACQUIRE
#include "workloads/sleepers.h"

ADAPTER_INLINE void bench_sleepers_block(void *lock)
{
    static __thread adapter_thread_t self;
    adapter_acquire((adapter_t *)lock, &self);
}

BENCH_LOOP(sleepers)
{
    if (task->id == 0 && task->phase == BENCH_WARM) {
        for (size_t i = 0; i < bench_value(&bench_sleepers); i++)
            adapter_acquire(BENCH_OBJECT_AT(task, BENCH_FREE_LOCKS + i),
                            BENCH_SELF_AT(task, BENCH_FREE_LOCKS + i));
        /* A copy, so that the task itself stays in registers. */
        struct bench_task copy = *task;
        bench_sleepers_start(&copy, bench_sleepers_block);
    }
    uint64_t operations = 0;
    for (size_t slot = task->id; bench_running(task); operations++) {
        bench_acquire(task, BENCH_OBJECT_AT(task, slot), BENCH_SELF_AT(task, slot));
        adapter_release(BENCH_OBJECT_AT(task, slot), BENCH_SELF_AT(task, slot));
        slot += task->threads;
        if (slot >= BENCH_FREE_LOCKS)
            slot = task->id;
    }
    return operations;
}
#endif
