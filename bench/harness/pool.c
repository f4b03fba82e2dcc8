#include "harness/pool.h"

#include <dlfcn.h>
#include <errno.h>
#include <sched.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

#include "catalog/traits.h"
#include "harness/arena.h"
#include "harness/outcome.h"
#include "harness/work.h"
#include "support/clock.h"
#include "support/hash.h"

enum {
    STACK_BYTES = 512 * 1024,
    NEIGHBOUR_WORK_NS = 1000,
    /* More than the signal costs, so that a thread always gets to poll its lock again. */
    SPINNING_NS = 40000
};

static const struct load *current_load;

uint64_t bench_value(const struct bench_parameter *parameter)
{
    return load_value(current_load, parameter);
}

void *bench_alloc(size_t bytes)
{
    void *memory = arena_take(bytes);
    if (memory == NULL)
        outcome_end(OUTCOME_NO_RESOURCES, "cannot map %zu bytes: %s", bytes, strerror(errno));
    return memory;
}

static uint64_t neighbour_loop(struct bench_task *task)
{
    uint32_t steps = work_steps(NEIGHBOUR_WORK_NS);
    uint64_t worked_ns = 0;
    while (__atomic_load_n(&task->signals->phase, __ATOMIC_RELAXED) == task->phase) {
        task->chain = bench_spend(task->chain, steps);
        worked_ns += NEIGHBOUR_WORK_NS;
    }
    return worked_ns;
}

/* Nothing holds the threads between the phases, so a convoy that has formed stays formed. */
static void run_phases(struct pool_thread *thread, uint64_t (*loop)(struct bench_task *))
{
    struct bench_task *task = &thread->task;
    for (task->phase = BENCH_WARM; task->phase < BENCH_STOP; task->phase++) {
        uint64_t first_round = task->round;
        thread->operations[task->phase] = loop(task);
        if (task->id == 0 && task->round > first_round) {
            /* The last round of all begins after the window. */
            bool closed = task->phase == BENCH_MEASURE;
            thread->operations[task->phase] = task->round - first_round - closed;
        }
    }
}

static void *thread_main(void *argument)
{
    struct pool_thread *thread = argument;
    struct pool *pool = thread->pool;
    int error = thread->cpu < 0 ? 0 : topology_pin(pool->trial->topology, (unsigned)thread->cpu);
    if (error != 0)
        __atomic_store_n(&outcome_shared()->bind_error, error, __ATOMIC_RELAXED);
    thread->handle = pthread_self();
    usage_meter_open(&thread->meter);

    pthread_barrier_wait(&pool->start_barrier);
    atomic_fetch_add(&pool->started, 1);
    run_phases(thread, thread->task.id < pool->workers ? pool->loop : neighbour_loop);
    atomic_fetch_add(&pool->finished, 1);
    /* Its meter and its thread-local nodes must outlast the others' loops. */
    for (;;)
        pause();
    return NULL;
}

static void become_worker(void *argument)
{
    struct pool *pool = argument;
    thread_main(pool->threads[atomic_fetch_add(&pool->claimed, 1)]);
}

static void *run_peer_threads(void *argument)
{
    struct pool *pool = argument;
    pool->trial->contender->run_threads(become_worker, pool, pool->workers);
    return NULL;
}

static void give_way(int signal_number)
{
    (void)signal_number;
    int saved_errno = errno;
    sched_yield(); /* NOLINT(bugprone-signal-handler): a bare system call */
    errno = saved_errno;
}

/* Sleepers are left alone: a signal would hide a lost wake-up. */
void pool_preempt(struct pool *pool)
{
    for (unsigned i = 0; i < pool->size; i++) {
        struct pool_thread *thread = pool->threads[i];
        uint64_t cpu_ns = usage_cpu_ns(&thread->meter);
        if (cpu_ns - thread->cpu_ns_last_seen > SPINNING_NS)
            pthread_kill(thread->handle, SIGURG);
        thread->cpu_ns_last_seen = cpu_ns;
    }
}

static const struct bench_contender *load_contender(const char *path)
{
    if (dlopen(path, RTLD_NOW) == NULL) {
        const char *error = dlerror();
        const char *cause = strstr(error, ".so: ");
        outcome_end(OUTCOME_UNLOADABLE, "%s", cause != NULL ? cause + strlen(".so: ") : error);
    }
    const struct bench_contender *newest = bench_contenders();
    while (newest->next != NULL)
        newest = newest->next;
    return newest;
}

static size_t round_up(size_t bytes, size_t unit)
{
    return (bytes + unit - 1) / unit * unit;
}

/* The data comes first and its size is the load's, so every contender gets the same addresses. */
static struct bench_task make_objects(struct pool *pool, const struct bench_contender *contender)
{
    const struct trial *trial = pool->trial;
    pool->run = (struct bench_run){.threads = trial->threads, .objects = 1};
    trial->load.workload->set_up(&pool->run);

    size_t bytes = outcome_shared()->object_bytes = contender->size(trial->threads);
    size_t alignment = contender->object_alignment;
    size_t stride = round_up(bytes, alignment > BENCH_CACHE_LINE ? alignment : BENCH_CACHE_LINE);
    size_t slack = alignment > CATALOG_ALIGNMENT ? alignment : 0;
    char *objects =
        (char *)round_up((size_t)bench_alloc(pool->run.objects * stride + slack), alignment);
    for (size_t i = 0; i < pool->run.objects; i++)
        contender->init(objects + i * stride, trial->threads);
    pool->run.object = objects;

    return (struct bench_task){
        .signals = pool->signals,
        .threads = trial->threads,
        .inside = work_steps(bench_value(&bench_inside)),
        .outside = work_steps(bench_value(&bench_outside)),
        .data = pool->run.data,
        .object = objects,
        .object_stride = stride,
        .self_stride = round_up(contender->self_bytes, BENCH_CACHE_LINE),
    };
}

static void *make_selves(const struct pool *pool, const struct bench_contender *contender,
                         const struct bench_task *task)
{
    char *selves = bench_alloc(pool->run.objects * task->self_stride);
    for (size_t i = 0; i < pool->run.objects; i++)
        contender->thread_init((char *)task->object + i * task->object_stride,
                               selves + i * task->self_stride, task->id);
    return selves;
}

static void make_threads(struct pool *pool, const struct bench_contender *contender)
{
    const struct trial *trial = pool->trial;
    struct bench_task common = make_objects(pool, contender);
    pool->threads = bench_alloc(pool->size * sizeof(struct pool_thread *));
    for (unsigned id = 0; id < pool->size; id++) {
        struct pool_thread *thread = pool->threads[id] = bench_alloc(sizeof *thread);
        bool is_worker = id < pool->workers;
        thread->pool = pool;
        thread->cpu = is_worker ? placement_cpu(trial->placement, id)
                                : topology_cpu(trial->topology, id - pool->workers);
        thread->task = common;
        thread->task.id = id;
        thread->task.random = (trial->seed * BENCH_MAX_THREADS + id) * HASH_MULTIPLIER;
        if (is_worker)
            thread->task.self = make_selves(pool, contender, &thread->task);
        if (is_worker && trial->measures_latency)
            thread->task.waits = bench_alloc(sizeof(struct bench_histogram));
    }
}

static void start_threads(struct pool *pool)
{
    sigaction(SIGURG, &(struct sigaction){.sa_handler = give_way, .sa_flags = SA_RESTART}, NULL);
    pthread_barrier_init(&pool->start_barrier, NULL, pool->size + 1);
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    for (unsigned i = 0; i < pool->size; i++) {
        pthread_t handle;
        int error = 0;
        if (pool->trial->contender->run_threads == NULL || i >= pool->workers)
            error = pthread_create(&handle, &attributes, thread_main, pool->threads[i]);
        else if (i == 0)
            error = pthread_create(&handle, &attributes, run_peer_threads, pool);
        if (error != 0)
            outcome_end(OUTCOME_NO_RESOURCES, "the system refused thread %u of %u: %s", i + 1,
                        pool->size, strerror(error));
        outcome_shared()->heartbeat++;
    }
    pthread_attr_destroy(&attributes);
}

void pool_start(struct pool *pool, const struct trial *trial)
{
    const struct bench_contender *contender =
        trial->loadable != NULL ? load_contender(trial->loadable) : trial->contender;
    current_load = &trial->load;
    pool->trial = trial;
    pool->loop = bench_loop_for(contender, trial->load.workload)->run;
    pool->workers = trial->threads;
    pool->size = trial->threads + trial->load.neighbours * trial->topology->count;
    pool->signals = bench_alloc(sizeof *pool->signals);
    pool->signals->last_round = UINT64_MAX;
    pool->signals->preparing = trial->load.workload->prepares;
    make_threads(pool, contender);
    start_threads(pool);
}
