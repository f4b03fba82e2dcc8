#ifdef COND_WAIT
#include "workloads/producer_consumer.h"

/* Puts or takes one item, and signals the other side. False if the trial ended first. */
ADAPTER_INLINE bool bench_move_item(struct bench_task *task, bool produces)
{
    adapter_t *both = BENCH_OBJECT(task);
    uint64_t began = bench_wait_begin(task);
    bool moved = false;
    COND_LOCK(both);
    for (;;) {
        moved = produces ? bench_queue_put(task->data) : bench_queue_take(task->data);
        if (moved || bench_phase(task) == BENCH_STOP)
            break;
        COND_WAIT(both, produces ? BENCH_NOT_FULL : BENCH_NOT_EMPTY);
    }
    COND_SIGNAL(both, produces ? BENCH_NOT_EMPTY : BENCH_NOT_FULL);
    COND_UNLOCK(both);
    bench_wait_end(task, began);
    return moved;
}

BENCH_LOOP(producer_consumer)
{
    bool produces = bench_is_producer(task);
    uint32_t steps = produces ? bench_producer_steps() : task->outside;
    uint64_t operations = 0;
    for (; bench_running(task) && bench_move_item(task, produces); operations++)
        bench_work(task, steps, 0);

    if (task->phase == BENCH_MEASURE) {
        COND_LOCK(BENCH_OBJECT(task));
        COND_BROADCAST(BENCH_OBJECT(task), BENCH_NOT_EMPTY);
        COND_BROADCAST(BENCH_OBJECT(task), BENCH_NOT_FULL);
        COND_UNLOCK(BENCH_OBJECT(task));
    }
    return operations;
}
#endif
