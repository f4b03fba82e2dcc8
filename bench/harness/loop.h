/*
 * What a measured loop is written with. Loops are compiled as C, and as C++ for some peers.
 *
 *     BENCH_LOOP(example)
 *     {
 *         uint64_t operations = 0;
 *         for (; bench_running(task); operations++) {
 *             bench_acquire(task, BENCH_OBJECT(task), BENCH_SELF(task));
 *             ...
 *         }
 *         return operations;
 *     }
 *
 * The harness's own atomics are the compiler's, so that PLS_ALL_COMPETING changes only the lock.
 */
#ifndef BENCH_HARNESS_LOOP_H
#define BENCH_HARNESS_LOOP_H

#include "catalog/adapter.h"
#include "harness/contender.h"

#define BENCH_OBJECT(task) ((adapter_t *)(task)->object)
#define BENCH_SELF(task) ((adapter_thread_t *)(task)->self)
/* For a workload that has several objects. */
#define BENCH_OBJECT_AT(task, index) \
    ((adapter_t *)((char *)(task)->object + (index) * (task)->object_stride))
#define BENCH_SELF_AT(task, index) \
    ((adapter_thread_t *)((char *)(task)->self + (index) * (task)->self_stride))
#define BENCH_UNLIKELY(condition) __builtin_expect(!!(condition), 0)

static struct bench_contender bench_this;

/* Saves the members that a loop may change. */
ADAPTER_INLINE void bench_keep(struct bench_task *kept, const struct bench_task *task)
{
    kept->chain = task->chain;
    kept->random = task->random;
    kept->round = task->round;
    kept->tally[0] = task->tally[0];
    kept->tally[1] = task->tally[1];
}

/* Each copy of a loop is a function on a cache line of its own, with the task in registers. */
#define BENCH_COPY(name, copy, preparation)                              \
    static __attribute__((noinline, flatten, aligned(BENCH_CACHE_LINE))) \
    uint64_t bench_##name##_##copy(struct bench_task *given)             \
    {                                                                    \
        struct bench_task task = *given;                                 \
        preparation;                                                     \
        uint64_t operations = bench_##name##_body(&task);                \
        bench_keep(given, &task);                                        \
        return operations;                                               \
    }

#define BENCH_DECLARE(name)                                     \
    extern const struct bench_workload bench_##name##_workload; \
    ADAPTER_INLINE uint64_t bench_##name##_body(struct bench_task *task);

#define BENCH_OFFER(name, copy)                                                                  \
    static __attribute__((constructor)) void bench_##name##_offer(void)                          \
    {                                                                                            \
        static struct bench_loop loop = {&bench_##name##_workload, bench_##name##_##copy, NULL}; \
        if (!loop.workload->only_sleeping || ((ADAPTER_TRAITS)&CATALOG_SLEEPS) != 0)             \
            bench_register_loop(&bench_this, &loop);                                             \
    }                                                                                            \
    ADAPTER_INLINE uint64_t bench_##name##_body(struct bench_task *task)

/* Begins the loop of `bench_<name>_workload`. The body that follows is given `task`. */
#define BENCH_LOOP(name)               \
    BENCH_DECLARE(name)                \
    BENCH_COPY(name, general, (void)0) \
    BENCH_OFFER(name, general)

/* Like BENCH_LOOP(), with a second copy that holds no trace of work or timing, for when it can. */
#define BENCH_TIGHT_LOOP(name)                                                      \
    BENCH_DECLARE(name)                                                             \
    BENCH_COPY(name, general, (void)0)                                              \
    BENCH_COPY(name, bare, (task.inside = task.outside = 0, task.waits = NULL))     \
    static uint64_t bench_##name##_either(struct bench_task *task)                  \
    {                                                                               \
        bool bare = task->inside == 0 && task->outside == 0 && task->waits == NULL; \
        return bare ? bench_##name##_bare(task) : bench_##name##_general(task);     \
    }                                                                               \
    BENCH_OFFER(name, either)

ADAPTER_INLINE uint32_t bench_phase(const struct bench_task *task)
{
    return __atomic_load_n(&task->signals->phase, __ATOMIC_RELAXED);
}

/* Whether to begin another operation. */
ADAPTER_INLINE bool bench_running(const struct bench_task *task)
{
    return !BENCH_UNLIKELY(bench_phase(task) != task->phase);
}

/*
 * bench_running() for threads that must all make the same number of rounds, and so cannot each
 * stop when they see fit. Thread 0 announces the last round before it takes part in it. Advances
 * `task->round`, which counts from 1. The harness counts the rounds, so the loop returns 0.
 */
ADAPTER_INLINE bool bench_next_round(struct bench_task *task)
{
    uint64_t *last = &task->signals->last_round;
    if (BENCH_UNLIKELY(task->round >= __atomic_load_n(last, __ATOMIC_RELAXED)))
        return false;
    if (task->id == 0 && !bench_running(task)) {
        if (task->phase == BENCH_WARM)
            return false;
        __atomic_store_n(last, task->round + 1, __ATOMIC_RELAXED);
    }
    task->round++;
    return true;
}

/* Does `steps` of work, `task->inside` or `task->outside`, that needs `input` to start. */
ADAPTER_INLINE void bench_work(struct bench_task *task, uint32_t steps, uint64_t input)
{
    if (steps != 0)
        task->chain = bench_spend(task->chain + input, steps);
}

/* A number below `bound`, from the high half of a linear congruential generator. */
ADAPTER_INLINE uint32_t bench_random(struct bench_task *task, uint32_t bound)
{
    task->random = task->random * UINT64_C(6364136223846793005) + 1;
    return (uint32_t)(((task->random >> 32) * bound) >> 32);
}

/* Put these two around whatever waits. They do nothing unless the trial measures latency. */
ADAPTER_INLINE uint64_t bench_wait_begin(const struct bench_task *task)
{
    return BENCH_UNLIKELY(task->waits != NULL) ? bench_clock() : 0;
}

ADAPTER_INLINE void bench_wait_end(const struct bench_task *task, uint64_t began)
{
    if (BENCH_UNLIKELY(task->waits != NULL) && bench_phase(task) != BENCH_WARM)
        bench_histogram_add(task->waits, bench_clock() - began);
}

#ifdef ADAPTER_ACQUIRE
ADAPTER_INLINE void bench_acquire(const struct bench_task *task, adapter_t *lock,
                                  adapter_thread_t *self)
{
    uint64_t began = bench_wait_begin(task);
    adapter_acquire(lock, self);
    bench_wait_end(task, began);
}

/* A lock that has no readers' side is taken outright. */
#ifndef ADAPTER_READ_ACQUIRE
#define adapter_read_acquire adapter_acquire
#define adapter_read_release adapter_release
#endif
#endif

#ifdef ADAPTER_WAIT
ADAPTER_INLINE void bench_barrier_wait(const struct bench_task *task)
{
    uint64_t began = bench_wait_begin(task);
    adapter_wait(BENCH_OBJECT(task), BENCH_SELF(task));
    bench_wait_end(task, began);
}
#endif

#endif
