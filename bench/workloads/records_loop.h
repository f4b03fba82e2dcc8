#if defined(ADAPTER_READ_ACQUIRE) || defined(ADAPTER_READ)
#include "workloads/record_steps.h"

BENCH_LOOP(records)
{
    const struct bench_task first = *task;
    uint32_t count = (uint32_t)bench_value(&bench_records);
    uint32_t period = (uint32_t)bench_value(&bench_write_every);
    uint64_t operations = 0;
    for (; bench_running(task); operations++) {
        size_t slot = bench_random(task, count);
        task->object = BENCH_OBJECT_AT(&first, slot);
        task->self = BENCH_SELF_AT(&first, slot);
        task->data = BENCH_RECORD_AT(first.data, slot);
        if (period != 0 && bench_random(task, period) == 0)
            bench_record_write(task);
        else
            bench_record_read(task);
        bench_work(task, task->outside, 0);
    }
    return operations;
}
#endif
