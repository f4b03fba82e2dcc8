#include "simulator/run.h"

#include "simulator/bank.h"
#include "simulator/core.h"
#include "simulator/fault.h"
#include "simulator/figures.h"
#include "simulator/placement.h"
#include "simulator/program/marks.h"
#include "simulator/schedule.h"
#include "simulator/thread.h"
#include "simulator/trace.h"
#include "simulator/workload.h"
#include "support/cli.h"

#include <math.h>
#include <stdlib.h>

enum {
    STEPS_PER_CHECK = 1 << 16,
    MOST_LINES = 1 << 21,
    /* A hang that never repeats a state: this many steps, and transactions' time for each core. */
    HANG_STEPS = 20000000,
    HANG_TRANSACTIONS = 20,
};

#define END_OF_TIME (UINT64_C(1) << 62)

static uint64_t answer_in_setup(sim_run_t *run, const model_event_t *event, unsigned *threads)
{
    if (event->kind == MODEL_CREATE)
        return (*threads)++;
    if (event->kind != MODEL_MARK)
        return sim_perform(event);
    if (event->expected == SIM_MARK_LINES)
        run->data = event->value;
    if (event->expected == SIM_MARK_ACCOUNTS)
        return run->setup->load.accounts;
    return event->expected == SIM_MARK_CORES ? run->core_count : run->setup->load.lines;
}

/* Runs main(), or a core up to its first operation. This takes no time and touches no cache. */
static const model_event_t *set_up(sim_run_t *run, unsigned thread)
{
    const model_event_t *event = model_resume(thread, 0);
    unsigned threads = 1;

    for (unsigned steps = 0; run->result->status == SIM_OK; steps++) {
        if (thread == 0 ? event->kind == MODEL_EXIT
                        : event->kind == MODEL_MARK && event->expected == SIM_MARK_READY)
            break;
        if (event->kind >= MODEL_EXIT)
            sim_fail_at(run, thread, event);
        else if (steps == HANG_STEPS)
            sim_fail(run, SIM_HANG, "the lock's set-up never ends");
        else
            event = model_resume(thread, answer_in_setup(run, event, &threads));
    }
    return event;
}

static void start_cores(sim_run_t *run)
{
    model_reset();
    (void)set_up(run, 0);
    for (unsigned i = 0; i < run->core_count && run->result->status == SIM_OK; i++) {
        sim_core_t *core = &run->cores[i];
        core->event = set_up(run, i + 1);
        core->blocks = core->event->blocks;
        core->waiter = pls_impl_waiter_new();
        core->pipeline.phase = SIM_RUNNING;
        for (unsigned u = 0; u < SIM_UNITS_PER_CORE; u++) {
            sim_unit_t *unit = u < SIM_STORE_MISSES ? &core->stores.units[u] : &core->pipeline;
            unit->core = core;
            unit->rank = i * SIM_UNITS_PER_CORE + u;
        }
        sim_schedule_put(run, &core->pipeline);
    }
}

static void check_limits(sim_run_t *run, const sim_unit_t *unit)
{
    const sim_progress_t *progress = &run->progress;
    const sim_time_t *latency = run->machine->latency;
    sim_time_t timeout = (sim_time_t)HANG_TRANSACTIONS * run->core_count *
                         (latency[SIM_SAME_CACHE] + latency[SIM_SAME_MACHINE]);

    if (run->result->steps - progress->steps_at_progress > HANG_STEPS &&
        unit->time > progress->quiet_from + timeout)
        sim_fail_waiting(run, unit->core, "no core makes progress");
    if (run->caches.line_count > MOST_LINES)
        sim_fail(run, SIM_LIMIT, "the lock touched more than %d cache lines", MOST_LINES);
    if (cli_interrupted())
        sim_fail(run, SIM_LIMIT, "interrupted");
    if (cli_now_ns() > run->setup->stop_at)
        sim_fail(run, SIM_LIMIT, "the time limit came first; see --time-limit and --operations");
}

/* Runs a unit for as long as no other is due before it. */
static void take_turn(sim_run_t *run, sim_unit_t *unit)
{
    const sim_unit_t *next = NULL;

    sim_schedule_remove(run, unit);
    do {
        if (run->result->steps >= run->next_check) {
            run->next_check = run->result->steps + STEPS_PER_CHECK;
            check_limits(run, unit);
        }
        if (unit->time > END_OF_TIME)
            sim_fail(run, SIM_LIMIT, "more than 50 days of simulated time passed");
        if (run->result->status != SIM_OK || !sim_step(run, unit))
            return;
        sim_schedule_remove(run, unit);
        next = sim_schedule_first(run);
    } while (next == NULL || sim_precedes(unit, next) || sim_step_is_private(unit));
    sim_schedule_put(run, unit);
}

static void finish(sim_run_t *run)
{
    sim_time_t end = 0;

    for (unsigned i = 0; i < run->core_count && run->result->status == SIM_OK; i++) {
        const sim_core_t *core = &run->cores[i];
        if (core->pipeline.phase != SIM_IDLE)
            sim_fail_waiting(run, core, "deadlock");
        end = sim_max(end, core->pipeline.time);
    }
    if (run->result->status == SIM_OK)
        sim_bank_audit(run);
    if (run->setup->load.once && run->result->status == SIM_OK)
        sim_take_figures(run, end);
}

static void clear_figures(sim_result_t *result)
{
    for (size_t i = 0; i < SIM_FIGURE_COUNT; i++)
        result->figures[i] = NAN;
}

void sim_run(const sim_setup_t *setup, sim_result_t *result)
{
    sim_run_t run = {
        .setup = setup,
        .machine = &setup->machine,
        .result = result,
        .core_count = result->cores,
        .cores = cli_alloc(result->cores, sizeof(sim_core_t)),
        .by_cache = cli_alloc(result->cores, sizeof(sim_core_t *)),
        .schedule = cli_alloc((size_t)result->cores * SIM_UNITS_PER_CORE + 1, sizeof(sim_unit_t *)),
        .balances = cli_alloc(setup->load.accounts + 1, sizeof(int64_t)),
    };

    clear_figures(result);
    sim_caches_open(&run.caches, setup->machine.line_size);
    sim_place_cores(&run);
    sim_workload_start(&run);
    start_cores(&run);
    while (result->status == SIM_OK && sim_schedule_first(&run) != NULL)
        take_turn(&run, sim_schedule_first(&run));
    finish(&run);
    if (result->status != SIM_OK)
        clear_figures(result);
    sim_caches_close(&run.caches);
    free(run.balances);
    free(run.by_cache);
    free(run.schedule);
    free(run.cores);
}
