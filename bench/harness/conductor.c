#include "harness/conductor.h"

#include <sched.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "harness/crew.h"
#include "harness/timer.h"
#include "support/values.h"

/* A thread that is waiting its turn still gets in many times within this. */
#define PATIENCE_NS (3 * CLI_SECOND)
/* What a peer gets for all of its threads to stop. */
#define PEER_PATIENCE_NS CLI_SECOND
#define LOOK_INTERVAL_NS (100 * CLI_MICROSECOND)
/* A longer gap between two looks means that this thread was not running either. */
#define LONGEST_LOOK_NS (20 * CLI_MILLISECOND)
#define LONGEST_WARM_UP_NS (50 * CLI_MILLISECOND)

struct performance {
    struct crew crew;
    struct usage before;
};

/*
 * Asks for a short time slice, with which Linux 6.12 and later let this thread in as soon as it
 * wakes. Otherwise a window lasts until the spinning threads have had their turns.
 */
static void wake_promptly(void)
{
    struct {
        uint32_t size, policy;
        uint64_t flags;
        int32_t nice;
        uint32_t priority;
        uint64_t runtime, deadline, period;
    } wish = {.size = sizeof wish,
              .policy = SCHED_OTHER,
              .nice = getpriority(PRIO_PROCESS, 0),
              .runtime = LOOK_INTERVAL_NS};
    if (sched_getscheduler(0) == SCHED_OTHER)
        syscall(SYS_sched_setattr, 0, &wish, 0);
}

static void give_up(const struct crew *crew, unsigned arrived)
{
    unsigned stuck = crew->size - arrived;
    if (crew->trial->contender->library != NULL)
        outcome_end(OUTCOME_COLLAPSED, "%u of %u threads had not stopped a second after the end",
                    stuck, crew->workers);
    outcome_end(OUTCOME_HUNG, "%u of %u threads made no progress for %u seconds", stuck,
                crew->workers, (unsigned)(PATIENCE_NS / CLI_SECOND));
}

/*
 * Waits until every member has added itself to `count`. A queue of threads that only spin moves
 * one place in a time slice when they share CPUs, so outside the window they are nudged along.
 */
static void await_all(struct crew *crew, const atomic_uint *count)
{
    const struct trial *trial = crew->trial;
    bool is_peer = trial->contender->library != NULL;
    bool crowded = crew->size > trial->topology->real_count;
    uint64_t patience = is_peer ? PEER_PATIENCE_NS : PATIENCE_NS;
    patience += 4 * load_work_ns(&trial->load) * crew->size;

    uint64_t waited = 0;
    for (unsigned arrived = 0; arrived < crew->size;) {
        uint64_t began = bench_clock();
        bench_sleep(LOOK_INTERVAL_NS);
        unsigned now_arrived = atomic_load(count);
        if (crowded && now_arrived < crew->size)
            crew_nudge(crew);
        uint64_t took = bench_clock() - began;
        waited += took < LONGEST_LOOK_NS ? took : LONGEST_LOOK_NS;
        if (now_arrived > arrived && !is_peer)
            waited = 0;
        arrived = now_arrived;
        if (waited > patience && arrived < crew->size)
            give_up(crew, arrived);
        outcome_shared()->heartbeat++;
    }
}

static struct usage read_usage(const struct crew *crew)
{
    struct usage reading = usage_now();
    for (unsigned i = 0; i < crew->workers; i++)
        usage_add_thread(&reading, &crew->members[i]->meter);
    return reading;
}

static void warm_up(void *context)
{
    struct performance *performance = context;
    struct crew *crew = &performance->crew;
    pthread_barrier_wait(&crew->gate);
    await_all(crew, &crew->started);
    uint64_t length = crew->trial->window_ns / 8;
    bench_sleep(length < LONGEST_WARM_UP_NS ? length : LONGEST_WARM_UP_NS);
    performance->before = read_usage(crew);
}

static void window(void *context)
{
    struct crew *crew = &((struct performance *)context)->crew;
    __atomic_store_n(&crew->signals->phase, BENCH_MEASURE, __ATOMIC_SEQ_CST);
    bench_sleep(crew->trial->window_ns);
    __atomic_store_n(&crew->signals->phase, BENCH_STOP, __ATOMIC_SEQ_CST);
}

static uint64_t finish(void *context)
{
    struct performance *performance = context;
    struct crew *crew = &performance->crew;
    struct outcome *outcome = outcome_shared();
    struct usage after = read_usage(crew);
    outcome->usage = usage_between(&performance->before, &after);
    await_all(crew, &crew->finished);

    uint64_t measured = 0;
    for (unsigned i = 0; i < crew->workers; i++) {
        const struct member *member = crew->members[i];
        measured += outcome->thread_operations[i] = member->operations[BENCH_MEASURE];
        crew->run.operations += member->operations[BENCH_WARM] + member->operations[BENCH_MEASURE];
        for (size_t t = 0; t < CLI_COUNT(crew->run.tally); t++)
            crew->run.tally[t] += member->task.tally[t];
        if (member->task.waits != NULL)
            histogram_merge(&outcome->waits, member->task.waits);
    }
    return measured;
}

/* 1 if each neighbour got as much done as it would with a CPU to itself. */
static double neighbour_speed(const struct crew *crew, double seconds)
{
    uint64_t worked_ns = 0;
    for (unsigned i = crew->workers; i < crew->size; i++)
        worked_ns += crew->members[i]->operations[BENCH_MEASURE];
    return (double)worked_ns / (double)CLI_SECOND / seconds / (crew->size - crew->workers);
}

void conduct(const struct trial *trial)
{
    static struct performance performance;
    struct crew *crew = &performance.crew;
    crew_start(crew, trial);
    wake_promptly();

    struct timer_job job = {warm_up, window, finish, &performance, 0, 0};
    if (!timer_run(&job))
        outcome_end(OUTCOME_NO_RESOURCES, "Google Benchmark did not run the trial");
    outcome_shared()->seconds = job.seconds;
    outcome_shared()->per_second = job.per_second;
    if (trial->load.workload->check != NULL)
        trial->load.workload->check(&crew->run);
    if (crew->size > crew->workers)
        bench_figure("neighbour_speed", neighbour_speed(crew, job.seconds));
    outcome_end(OUTCOME_OK, "%s", "");
}
