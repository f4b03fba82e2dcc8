#ifdef ADAPTER_ACQUIRE
#include "workloads/counter.h"
#include "workloads/long_hold.h"

BENCH_LOOP(long_hold)
{
    struct bench_holds *holds = (struct bench_holds *)task->data;
    while (bench_next_round(task)) {
        if (task->id == 0) {
            adapter_acquire(BENCH_OBJECT(task), BENCH_SELF(task));
            __atomic_store_n(&holds->begun, task->round, __ATOMIC_RELEASE);
            BENCH_INCREMENT(task, (volatile uint64_t *)&holds->sections);
            adapter_release(BENCH_OBJECT(task), BENCH_SELF(task));
            bench_await_count(&holds->served, task->round * (task->threads - 1));
            continue;
        }
        bench_await_count(&holds->begun, task->round);
        uint64_t before = bench_thread_cpu_ns();
        bench_acquire(task, BENCH_OBJECT(task), BENCH_SELF(task));
        holds->sections++;
        adapter_release(BENCH_OBJECT(task), BENCH_SELF(task));
        task->tally[0] += bench_thread_cpu_ns() - before;
        task->tally[1]++;
        __atomic_fetch_add(&holds->served, 1, __ATOMIC_RELEASE);
    }
    return 0;
}
#endif
