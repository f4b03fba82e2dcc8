#include "harness/crew.h"

#include <dlfcn.h>
#include <errno.h>
#include <sched.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

#include "catalog/traits.h"
#include "harness/work.h"
#include "support/hash.h"
#include "support/values.h"

enum {
    STACK_BYTES = 512 * 1024,
    NEIGHBOUR_WORK_NS = 1000,
    /* More than being nudged costs, so that a thread always gets to look at its lock again. */
    SPINNING_NS = 40000
};

static const struct load *current_load;

uint64_t bench_value(const struct bench_parameter *parameter)
{
    return load_value(current_load, parameter);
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
static void run_phases(struct member *member, uint64_t (*loop)(struct bench_task *))
{
    struct bench_task *task = &member->task;
    for (task->phase = BENCH_WARM; task->phase < BENCH_STOP; task->phase++) {
        uint64_t first_round = task->round;
        member->operations[task->phase] = loop(task);
        if (task->id == 0 && task->round > first_round) {
            /* The last round of all begins after the window. */
            bool closed = task->phase == BENCH_MEASURE;
            member->operations[task->phase] = task->round - first_round - closed;
        }
    }
}

static void *member_main(void *argument)
{
    struct member *member = argument;
    struct crew *crew = member->crew;
    int error = member->cpu < 0 ? 0 : topology_pin(crew->trial->topology, (unsigned)member->cpu);
    if (error != 0)
        __atomic_store_n(&outcome_shared()->bind_error, error, __ATOMIC_RELAXED);
    usage_meter_open(&member->meter);

    pthread_barrier_wait(&crew->gate);
    atomic_fetch_add(&crew->started, 1);
    run_phases(member, member->task.id < crew->workers ? crew->loop : neighbour_loop);
    atomic_fetch_add(&crew->finished, 1);
    /* Its meter and its thread-local nodes must outlast the others' loops. */
    for (;;)
        pause();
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
void crew_nudge(struct crew *crew)
{
    for (unsigned i = 0; i < crew->size; i++) {
        struct member *member = crew->members[i];
        uint64_t cpu_ns = usage_cpu_ns(&member->meter);
        if (cpu_ns - member->cpu_ns_last_seen > SPINNING_NS)
            pthread_kill(member->thread, SIGURG);
        member->cpu_ns_last_seen = cpu_ns;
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
static struct bench_task make_objects(struct crew *crew, const struct bench_contender *contender)
{
    const struct trial *trial = crew->trial;
    crew->run = (struct bench_run){.threads = trial->threads, .objects = 1};
    trial->load.workload->set_up(&crew->run);

    size_t bytes = outcome_shared()->object_bytes = contender->size(trial->threads);
    size_t alignment = contender->object_alignment;
    size_t stride = round_up(bytes, alignment > BENCH_CACHE_LINE ? alignment : BENCH_CACHE_LINE);
    size_t slack = alignment > CATALOG_ALIGNMENT ? alignment : 0;
    char *objects =
        (char *)round_up((size_t)bench_alloc(crew->run.objects * stride + slack), alignment);
    for (size_t i = 0; i < crew->run.objects; i++)
        contender->init(objects + i * stride, trial->threads);
    crew->run.object = objects;

    return (struct bench_task){
        .signals = crew->signals,
        .threads = trial->threads,
        .inside = work_steps(bench_value(&bench_inside)),
        .outside = work_steps(bench_value(&bench_outside)),
        .data = crew->run.data,
        .object = objects,
        .object_stride = stride,
        .self_stride = round_up(contender->self_bytes, BENCH_CACHE_LINE),
    };
}

static void *make_selves(const struct crew *crew, const struct bench_contender *contender,
                         const struct bench_task *task)
{
    char *selves = bench_alloc(crew->run.objects * task->self_stride);
    for (size_t i = 0; i < crew->run.objects; i++)
        contender->thread_init((char *)task->object + i * task->object_stride,
                               selves + i * task->self_stride, task->id);
    return selves;
}

static void make_members(struct crew *crew, const struct bench_contender *contender)
{
    const struct trial *trial = crew->trial;
    struct bench_task common = make_objects(crew, contender);
    crew->members = bench_alloc(crew->size * sizeof(struct member *));
    for (unsigned id = 0; id < crew->size; id++) {
        struct member *member = crew->members[id] = bench_alloc(sizeof *member);
        bool is_worker = id < crew->workers;
        member->crew = crew;
        member->cpu = is_worker ? placement_cpu(trial->placement, id)
                                : topology_cpu(trial->topology, id - crew->workers);
        member->task = common;
        member->task.id = id;
        member->task.random = (trial->seed * BENCH_MAX_THREADS + id) * HASH_MULTIPLIER;
        if (is_worker)
            member->task.self = make_selves(crew, contender, &member->task);
        if (is_worker && trial->measures_latency)
            member->task.waits = bench_alloc(sizeof(struct bench_histogram));
    }
}

static void start_threads(struct crew *crew)
{
    sigaction(SIGURG, &(struct sigaction){.sa_handler = give_way, .sa_flags = SA_RESTART}, NULL);
    pthread_barrier_init(&crew->gate, NULL, crew->size + 1);
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    for (unsigned i = 0; i < crew->size; i++) {
        struct member *member = crew->members[i];
        int error = pthread_create(&member->thread, &attributes, member_main, member);
        if (error != 0)
            outcome_end(OUTCOME_NO_RESOURCES, "the system refused thread %u of %u: %s", i + 1,
                        crew->size, strerror(error));
        outcome_shared()->heartbeat++;
    }
    pthread_attr_destroy(&attributes);
}

void crew_start(struct crew *crew, const struct trial *trial)
{
    const struct bench_contender *contender =
        trial->loadable != NULL ? load_contender(trial->loadable) : trial->contender;
    current_load = &trial->load;
    crew->trial = trial;
    crew->loop = bench_loop_for(contender, trial->load.workload)->run;
    crew->workers = trial->threads;
    crew->size = trial->threads + trial->load.neighbours * trial->topology->count;
    crew->signals = bench_alloc(sizeof *crew->signals);
    crew->signals->last_round = UINT64_MAX;
    make_members(crew, contender);
    start_threads(crew);
}
