#ifdef ADAPTER_ACQUIRE
#include "workloads/counter.h"
#include "workloads/nested.h"

BENCH_LOOP(nested)
{
    volatile uint64_t *counters = (volatile uint64_t *)task->data;
    uint32_t choices = (uint32_t)bench_value(&bench_locks_per_level);
    uint64_t operations = 0;
    for (; bench_running(task); operations++) {
        size_t held[BENCH_NESTING];
        for (size_t level = 0; level < BENCH_NESTING; level++) {
            size_t slot = held[level] = level * choices + bench_random(task, choices);
            bench_acquire(task, BENCH_OBJECT_AT(task, slot), BENCH_SELF_AT(task, slot));
            BENCH_INCREMENT(task, &counters[slot * BENCH_COUNTER_STRIDE]);
        }
        for (size_t level = BENCH_NESTING; level-- > 0;)
            adapter_release(BENCH_OBJECT_AT(task, held[level]), BENCH_SELF_AT(task, held[level]));
        bench_work(task, task->outside, 0);
    }
    return operations;
}
#endif
