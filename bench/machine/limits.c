#include "machine/limits.h"

#include <math.h>
#include <stdlib.h>

#include <plsync/atomic.h>

#include "harness/launcher.h"
#include "support/cli.h"
#include "support/statistics.h"

enum {
    /* The matrix grows with the square of this. */
    MAX_CPUS_TRIED = 16,
    WINDOW_NS = 2 * CLI_MILLISECOND
};

struct limit_samples {
    double ns[LIMITS_MAX_SAMPLES];
    size_t count;
};

static bool running(const struct bench_task *task)
{
    return __atomic_load_n(&task->signals->phase, __ATOMIC_RELAXED) == task->phase;
}

static uint64_t exchange_loop(struct bench_task *task)
{
    pls_atomic_u32 *word = task->data;
    uint64_t operations = 0;
    for (; running(task); operations++)
        pls_exchange(word, 1, PLS_NONORDERING);
    return operations;
}

/* Two threads pass one word back and forth. Neither uses the spin hint, which would add time. */
static uint64_t handoff_loop(struct bench_task *task)
{
    pls_atomic_u32 *turn = task->data;
    uint32_t mine = task->id;
    uint64_t operations = 0;
    while (running(task)) {
        if (pls_load(turn, PLS_LOOP) == mine) {
            pls_store(turn, 1 - mine, PLS_LOOP);
            operations++;
        }
    }
    return operations;
}

static void set_up(struct bench_run *run)
{
    run->data = bench_alloc(sizeof(pls_atomic_u32));
    run->objects = 0;
}

static size_t no_size(unsigned threads)
{
    (void)threads;
    return 0;
}

static void sample(struct limit_samples *samples, const struct topology *topology,
                   const struct placement *cpus, uint64_t (*run)(struct bench_task *))
{
    static const struct bench_workload workload = {.set_up = set_up};
    struct bench_loop loop = {&workload, run, NULL};
    struct bench_contender nothing = {.size = no_size, .object_alignment = 1, .loops = &loop};
    if (cli_interrupted() || samples->count == LIMITS_MAX_SAMPLES)
        return;
    const struct outcome *outcome = launcher_run(&(struct trial){.contender = &nothing,
                                                                 .load = {.workload = &workload},
                                                                 .threads = cpus->count,
                                                                 .topology = topology,
                                                                 .placement = cpus,
                                                                 .window_ns = WINDOW_NS});
    /* Threads that had to share their CPUs show the scheduler's speed, not the machine's. */
    double cpu_share = (double)outcome->usage.cpu_ns / (double)(outcome->usage.wall_ns + 1);
    if (outcome->status == OUTCOME_OK && outcome->per_second > 0 && cpu_share > 0.8 * cpus->count &&
        (outcome->bind_error == 0 || cpus->count == 1))
        samples->ns[samples->count++] = (double)CLI_SECOND / outcome->per_second;
}

double limits_handoff_now(const struct topology *topology, const struct placement *placement)
{
    struct limit_samples one = {.ns = {NAN}};
    if (topology->is_real && placement->count >= 2)
        sample(&one, topology, &(struct placement){placement->cpus, 2}, handoff_loop);
    return one.ns[0];
}

/* On a large machine, adjacent pairs at even intervals, so that every distance occurs. */
static struct placement choose_cpus(const struct topology *topology)
{
    unsigned count = topology->count < MAX_CPUS_TRIED ? topology->count : MAX_CPUS_TRIED;
    struct placement chosen = {cli_alloc(count, sizeof(unsigned)), count};
    for (unsigned i = 0; i < count; i++)
        chosen.cpus[i] = topology->cpus[(i - i % 2) * topology->count / count + i % 2].number;
    return chosen;
}

void limits_sample(struct limits *limits)
{
    const struct topology *topology = limits->topology;
    if (limits->atomic == NULL) {
        limits->tried = choose_cpus(topology);
        limits->atomic = cli_alloc(1, sizeof *limits->atomic);
        limits->pairs = cli_alloc((size_t)MAX_CPUS_TRIED * MAX_CPUS_TRIED, sizeof *limits->pairs);
    }
    const struct placement *tried = &limits->tried;
    sample(limits->atomic, topology, &(struct placement){tried->cpus, 1}, exchange_loop);
    for (unsigned a = 0; topology->is_real && a < tried->count; a++) {
        for (unsigned b = a + 1; b < tried->count; b++) {
            unsigned pair[] = {tried->cpus[a], tried->cpus[b]};
            sample(&limits->pairs[a * MAX_CPUS_TRIED + b], topology, &(struct placement){pair, 2},
                   handoff_loop);
        }
    }
}

static void describe_handoffs(json_t *object, const struct limits *limits)
{
    double all[MAX_CPUS_TRIED * MAX_CPUS_TRIED];
    size_t known = 0;
    json_t *cpus = json_array();
    json_t *rows = json_array();
    for (unsigned a = 0; a < limits->tried.count; a++) {
        json_t *row = json_array();
        for (unsigned b = 0; b < limits->tried.count; b++) {
            const struct limit_samples *pair =
                &limits->pairs[a < b ? a * MAX_CPUS_TRIED + b : b * MAX_CPUS_TRIED + a];
            double ns = median(pair->ns, pair->count);
            json_array_append_new(row, cli_json_real(ns));
            if (pair->count > 0)
                all[known++] = ns;
        }
        json_array_append_new(cpus, json_integer(limits->tried.cpus[a]));
        json_array_append_new(rows, row);
    }
    json_t *matrix = json_pack("{so so}", "cpus", cpus, "ns", rows);
    if (known > 0) {
        json_object_set_new(object, "handoff_ns", cli_json_real(median(all, known)));
        json_object_set(object, "handoff_matrix", matrix);
    }
    json_decref(matrix);
}

json_t *limits_finish(struct limits *limits)
{
    json_t *object = json_object();
    if (limits->atomic == NULL)
        return object;
    json_object_set_new(object, "atomic_ns",
                        cli_json_real(median(limits->atomic->ns, limits->atomic->count)));
    describe_handoffs(object, limits);
    free(limits->atomic);
    free(limits->pairs);
    free(limits->tried.cpus);
    return object;
}
