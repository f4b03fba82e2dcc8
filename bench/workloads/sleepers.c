#include "workloads/sleepers.h"

#include <pthread.h>
#include <stdatomic.h>
#include <string.h>

#include "support/clock.h"

enum {
    STACK_BYTES = 256 * 1024
};

/* For the last of them to stop spinning. */
#define SETTLING_NS (10 * CLI_MILLISECOND)

const struct bench_parameter bench_sleepers = {
    "sleepers", "--sleepers",      "threads that are each blocked on a lock of their own",
    0,          BENCH_MAX_THREADS, false};

static void (*block_on)(void *lock);
static atomic_uint started;

static void *sleeper_main(void *lock)
{
    atomic_fetch_add(&started, 1);
    block_on(lock);
    bench_fault("mutual exclusion failed: a thread entered a lock that was never released");
}

void bench_sleepers_start(const struct bench_task *task, void (*block)(void *lock))
{
    size_t count = bench_value(&bench_sleepers);
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    block_on = block;
    for (size_t i = 0; i < count; i++) {
        pthread_t thread;
        void *lock = (char *)task->object + (BENCH_FREE_LOCKS + i) * task->object_stride;
        int error = pthread_create(&thread, &attributes, sleeper_main, lock);
        if (error != 0)
            bench_skip("the system refused a thread", strerror(error));
    }
    pthread_attr_destroy(&attributes);
    while (atomic_load(&started) < count)
        bench_sleep(CLI_MILLISECOND);
    bench_sleep(SETTLING_NS);
    __atomic_store_n(&task->signals->preparing, false, __ATOMIC_RELEASE);
}

static void set_up(struct bench_run *run)
{
    run->objects = BENCH_FREE_LOCKS + bench_value(&bench_sleepers);
}

const struct bench_workload bench_sleepers_workload = {
    .name = "sleepers",
    .summary = "While many threads are blocked on other locks, each operation takes and releases "
               "one of 256 free locks.",
    .parameters = {{&bench_sleepers, "1000", NULL}},
    .max_threads = BENCH_FREE_LOCKS,
    .threads = "1",
    .only_sleeping = true,
    .prepares = true,
    .set_up = set_up,
};
