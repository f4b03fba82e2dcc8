#ifdef ADAPTER_ACQUIRE
#include "workloads/counter.h"
#include "workloads/table.h"

/* tally[0] is the keys that the thread has inserted, less those that it has removed. */
BENCH_LOOP(table)
{
    struct bench_bucket *buckets = (struct bench_bucket *)task->data;
    uint32_t bucket_count = (uint32_t)bench_value(&bench_buckets);
    uint64_t operations = 0;
    for (; bench_running(task); operations++) {
        uint32_t key = bench_random(task, bucket_count * BENCH_BUCKET_KEYS);
        size_t slot = key / BENCH_BUCKET_KEYS;
        adapter_t *lock = BENCH_OBJECT_AT(task, slot);
        adapter_thread_t *self = BENCH_SELF_AT(task, slot);

        bench_acquire(task, lock, self);
        BENCH_INCREMENT(task, &buckets[slot].visits);
        task->tally[0] += (uint64_t)bench_bucket_toggle(&buckets[slot], key);
        adapter_release(lock, self);
        bench_work(task, task->outside, 0);
    }
    return operations;
}
#endif
