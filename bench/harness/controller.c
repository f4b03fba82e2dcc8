#include "harness/controller.h"

#include <math.h>
#include <sched.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "harness/outcome.h"
#include "harness/pool.h"
#include "harness/timer.h"
#include "support/clock.h"

/* A thread that is waiting its turn still gets in many times within this. */
#define TIMEOUT_NS (3 * CLI_SECOND)
/* What a peer gets for all of its threads to stop. */
#define PEER_TIMEOUT_NS CLI_SECOND
#define POLL_INTERVAL_NS (100 * CLI_MICROSECOND)
/* A longer gap between two polls means that this thread was not running either. */
#define LONGEST_POLL_NS (20 * CLI_MILLISECOND)
#define LONGEST_WARM_UP_NS (50 * CLI_MILLISECOND)

struct measurement {
    struct pool pool;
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
              .runtime = POLL_INTERVAL_NS};
    if (sched_getscheduler(0) == SCHED_OTHER)
        syscall(SYS_sched_setattr, 0, &wish, 0);
}

static void give_up(const struct pool *pool, unsigned arrived)
{
    unsigned stuck = pool->size - arrived;
    if (pool->trial->contender->library != NULL)
        outcome_end(OUTCOME_COLLAPSED, "%u of %u threads had not stopped a second after the end",
                    stuck, pool->workers);
    outcome_end(OUTCOME_HUNG, "%u of %u threads made no progress for %u seconds", stuck,
                pool->workers, (unsigned)(TIMEOUT_NS / CLI_SECOND));
}

/*
 * Waits until every thread has added itself to `count`. A queue of threads that only spin moves
 * one place in a time slice when they share CPUs, so outside the window they are made to yield.
 */
static void await_all(struct pool *pool, const atomic_uint *count)
{
    const struct trial *trial = pool->trial;
    bool is_peer = trial->contender->library != NULL;
    bool oversubscribed = pool->size > trial->topology->real_count;
    uint64_t timeout = is_peer ? PEER_TIMEOUT_NS : TIMEOUT_NS;
    timeout += 4 * load_work_ns(&trial->load) * pool->size;

    uint64_t waited = 0;
    for (unsigned arrived = 0; arrived < pool->size;) {
        uint64_t began = bench_clock();
        bench_sleep(POLL_INTERVAL_NS);
        unsigned now_arrived = atomic_load(count);
        if (oversubscribed && now_arrived < pool->size)
            pool_preempt(pool);
        uint64_t took = bench_clock() - began;
        waited += took < LONGEST_POLL_NS ? took : LONGEST_POLL_NS;
        if (now_arrived > arrived && !is_peer)
            waited = 0;
        arrived = now_arrived;
        if (waited > timeout && arrived < pool->size)
            give_up(pool, arrived);
        outcome_shared()->heartbeat++;
    }
}

static struct usage read_usage(const struct pool *pool)
{
    struct usage reading = usage_now();
    for (unsigned i = 0; i < pool->workers; i++)
        usage_add_thread(&reading, &pool->threads[i]->meter);
    return reading;
}

/* The first call takes the readings, and the second turns them into their rise. */
static void read_schedules(const struct pool *pool)
{
    for (unsigned i = 0; i < pool->size; i++) {
        struct pool_thread *thread = pool->threads[i];
        thread->ran_ns = usage_cpu_ns(&thread->meter) - thread->ran_ns;
        thread->queued_ns = usage_queued_ns(&thread->meter) - thread->queued_ns;
    }
}

static bool share_a_cpu(const struct pool *pool, const struct pool_thread *a,
                        const struct pool_thread *b)
{
    if (a->cpu < 0 || b->cpu < 0 || outcome_shared()->bind_error != 0)
        return a == b || pool->size > pool->trial->topology->real_count;
    return a->cpu == b->cpu;
}

/*
 * While a thread is ready to run, its CPU should be running one of the trial's threads. Whatever is
 * missing went to other work. If no thread slept, all were ready throughout, which also shows the
 * time that a host or a quota took.
 */
static double lost_cpu(const struct pool *pool, const struct usage *usage)
{
    double most = 0;
    for (unsigned i = 0; i < pool->workers && i < pool->trial->topology->real_count; i++) {
        const struct pool_thread *thread = pool->threads[i];
        double lost =
            (double)(usage->sleeps == 0 ? usage->wall_ns : thread->ran_ns + thread->queued_ns);
        for (unsigned other = 0; other < pool->size; other++) {
            if (share_a_cpu(pool, thread, pool->threads[other]))
                lost -= (double)pool->threads[other]->ran_ns;
        }
        most = fmax(most, lost / (double)usage->wall_ns);
    }
    return fmin(most, 1);
}

static void warm_up(void *context)
{
    struct measurement *measurement = context;
    struct pool *pool = &measurement->pool;
    pthread_barrier_wait(&pool->start_barrier);
    await_all(pool, &pool->started);
    while (__atomic_load_n(&pool->signals->preparing, __ATOMIC_ACQUIRE))
        bench_sleep(POLL_INTERVAL_NS);
    uint64_t length = pool->trial->window_ns / 8;
    bench_sleep(length < LONGEST_WARM_UP_NS ? length : LONGEST_WARM_UP_NS);
    read_schedules(pool);
    measurement->before = read_usage(pool);
}

static void window(void *context)
{
    struct pool *pool = &((struct measurement *)context)->pool;
    __atomic_store_n(&pool->signals->phase, BENCH_MEASURE, __ATOMIC_SEQ_CST);
    bench_sleep(pool->trial->window_ns);
    __atomic_store_n(&pool->signals->phase, BENCH_STOP, __ATOMIC_SEQ_CST);
}

static uint64_t finish(void *context)
{
    struct measurement *measurement = context;
    struct pool *pool = &measurement->pool;
    struct outcome *outcome = outcome_shared();
    struct usage after = read_usage(pool);
    read_schedules(pool);
    outcome->usage = usage_between(&measurement->before, &after);
    outcome->lost_cpu = lost_cpu(pool, &outcome->usage);
    await_all(pool, &pool->finished);

    uint64_t measured = 0;
    for (unsigned i = 0; i < pool->workers; i++) {
        const struct pool_thread *thread = pool->threads[i];
        measured += outcome->thread_operations[i] = thread->operations[BENCH_MEASURE];
        pool->run.operations += thread->operations[BENCH_WARM] + thread->operations[BENCH_MEASURE];
        for (size_t t = 0; t < CLI_COUNT(pool->run.tally); t++)
            pool->run.tally[t] += thread->task.tally[t];
        if (thread->task.waits != NULL)
            histogram_merge(&outcome->waits, thread->task.waits);
    }
    return measured;
}

/* 1 if each neighbour got as much done as it would with a CPU to itself. */
static double neighbour_speed(const struct pool *pool, double seconds)
{
    uint64_t worked_ns = 0;
    for (unsigned i = pool->workers; i < pool->size; i++)
        worked_ns += pool->threads[i]->operations[BENCH_MEASURE];
    return (double)worked_ns / (double)CLI_SECOND / seconds / (pool->size - pool->workers);
}

void controller_run(const struct trial *trial)
{
    static struct measurement measurement;
    struct pool *pool = &measurement.pool;
    pool_start(pool, trial);
    wake_promptly();

    struct timer_job job = {warm_up, window, finish, &measurement, 0, 0};
    if (!timer_run(&job))
        outcome_end(OUTCOME_NO_RESOURCES, "Google Benchmark did not run the trial");
    outcome_shared()->seconds = job.seconds;
    outcome_shared()->per_second = job.per_second;
    if (trial->load.workload->check != NULL)
        trial->load.workload->check(&pool->run);
    if (pool->size > pool->workers)
        bench_figure("neighbour_speed", neighbour_speed(pool, job.seconds));
    outcome_end(OUTCOME_OK, "%s", "");
}
