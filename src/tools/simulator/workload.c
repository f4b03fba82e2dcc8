#include "simulator/workload.h"

#include "simulator/bank.h"
#include "simulator/fault.h"
#include "simulator/figures.h"
#include "simulator/htm.h"
#include "simulator/program/marks.h"
#include "simulator/thread.h"
#include "simulator/trace.h"
#include "support/hash.h"

#include <inttypes.h>

enum {
    ACQUISITIONS = 5000,
    ACQUISITIONS_PER_CORE = 20,
    ROUNDS = 100,
    WARM_UP_SHARE = 5,
    TRANSACTIONS_BETWEEN_STARTS = 10,
    MOST_DOUBLINGS = 5,
    MOST_STEPS_TO_DOUBLE = 4000000,
    PERCENT = 100,
};

/*
 * Threads do not start at one instant. If cores did, some locks would never recover: under LL/SC,
 * a crowd that retries one swap joins a queue lock more slowly than the queue is served.
 */
static sim_time_t start_time(const sim_run_t *run, unsigned core)
{
    if (run->setup->load.once)
        return 0;
    return core *
           run->machine->latency[run->machine->sockets > 1 ? SIM_SAME_MACHINE : SIM_SAME_CACHE] *
           TRANSACTIONS_BETWEEN_STARTS;
}

void sim_workload_start(sim_run_t *run)
{
    const sim_load_t *load = &run->setup->load;
    sim_progress_t *progress = &run->progress;
    bool is_barrier = run->result->kind == SIM_BARRIER;
    uint64_t one_each = is_barrier ? 1 : run->core_count;
    uint64_t operations = load->operations;

    if (operations == 0)
        operations = is_barrier ? ROUNDS : sim_max(ACQUISITIONS, ACQUISITIONS_PER_CORE * one_each);
    progress->warm_up = load->once ? 0 : sim_max(operations / WARM_UP_SHARE, 2 * one_each);
    progress->end = progress->warm_up + (load->once ? one_each : operations);
    for (unsigned i = 0; i < run->core_count; i++) {
        run->cores[i].random = load->seed * SIM_MAX_CORES + i;
        run->cores[i].pipeline.time = start_time(run, i);
    }
}

/* Without jitter, cores fall into lockstep, and a run shows one pattern out of many. */
static void work(sim_run_t *run, sim_core_t *core, sim_time_t mean)
{
    sim_time_t reach = mean * run->setup->load.jitter / PERCENT;

    core->pipeline.time += mean - reach + hash_random(&core->random) % (2 * reach + 1);
    run->progress.quiet_from = sim_max(run->progress.quiet_from, core->pipeline.time);
    run->progress.steps_at_progress = run->result->steps;
}

static bool is_measuring(const sim_progress_t *progress)
{
    return progress->done >= progress->warm_up && progress->done < progress->end;
}

/* A window in which a core never got the lock shows one core's streak, not the steady state. */
static bool needs_longer_window(const sim_run_t *run)
{
    if (run->result->kind == SIM_BARRIER || run->setup->load.operations != 0 ||
        run->progress.doublings == MOST_DOUBLINGS || run->result->steps > MOST_STEPS_TO_DOUBLE)
        return false;
    for (unsigned i = 0; i < run->core_count; i++)
        if (run->cores[i].measured == 0)
            return true;
    return false;
}

static void count_operation(sim_run_t *run, sim_time_t now)
{
    sim_progress_t *progress = &run->progress;

    progress->done++;
    /* The warm-up counts from when the last core starts. */
    if (now < start_time(run, run->core_count - 1)) {
        progress->warm_up++;
        progress->end++;
    }
    if (progress->done == progress->warm_up) {
        progress->window_start = now;
        run->traffic = (sim_traffic_t){0};
    }
    if (progress->done != progress->end || run->setup->load.once)
        return;
    if (needs_longer_window(run)) {
        progress->end += progress->end - progress->warm_up;
        progress->doublings++;
    } else {
        sim_take_figures(run, now);
    }
}

static void count_handoff(sim_progress_t *progress, sim_time_t latency)
{
    progress->handoffs++;
    progress->handoff_time += (double)latency;
}

/* An acquisition, or a transaction that has taken effect. */
static void count_turn(sim_run_t *run, sim_core_t *core)
{
    if (is_measuring(&run->progress)) {
        core->measured++;
        sim_count_wait(run, core, core->pipeline.time);
    }
    core->waiting = false;
    core->operations++;
    sim_bank_record(run, core);
    count_operation(run, core->pipeline.time);
}

/* A random backoff keeps transactions from aborting each other in step. */
static bool retry_in_hardware(sim_run_t *run, sim_core_t *core)
{
    const sim_load_t *load = &run->setup->load;
    core->attempts++;
    if (load->workload != SIM_PAIR &&
        (core->event->value == SIM_TX_CAPACITY || core->attempts >= load->attempts)) {
        sim_trace_note(run, core, "falls back to the lock");
        run->traffic.fallbacks++;
        return false;
    }
    sim_time_t attempt =
        load->inside + (sim_time_t)2 * load->lines * run->machine->latency[SIM_SAME_CACHE];
    core->pipeline.time += load->workload == SIM_PAIR
                               ? attempt
                               : hash_random(&core->random) % (core->attempts * attempt + 1);
    return true;
}

static void enter(sim_run_t *run, sim_core_t *core)
{
    sim_progress_t *progress = &run->progress;

    sim_trace_note(run, core, "enters");
    if (progress->holder != NULL)
        sim_fail(run, SIM_BROKEN, "core %u entered while core %u held the lock, at %.0f ns",
                 core->number, progress->holder->number, sim_nanoseconds(core->pipeline.time));
    progress->holder = core;
    if (is_measuring(progress) && progress->releaser != NULL &&
        core->waiting_since < progress->released_at)
        count_handoff(progress, core->pipeline.time - progress->released_at);
    count_turn(run, core);
    if (run->setup->load.workload == SIM_SECTIONS)
        work(run, core, run->setup->load.inside);
}

static void leave(sim_run_t *run, sim_core_t *core)
{
    sim_trace_note(run, core, "leaves");
    run->progress.holder = NULL;
    run->progress.releaser = core;
    run->progress.released_at = core->pipeline.time;
}

static void begin(sim_run_t *run, sim_core_t *core)
{
    sim_round_t *round = &run->progress.rounds[core->operations % 2];

    core->waiting = true;
    core->waiting_since = core->pipeline.time;
    core->operations_before = run->progress.done;
    core->attempts = 0;
    sim_bank_draw(run, core);
    if (run->result->kind == SIM_BARRIER) {
        sim_trace_note(run, core, "arrives");
        round->arrived++;
        round->last_arrival = core->pipeline.time;
    }
}

static void depart(sim_run_t *run, sim_core_t *core)
{
    sim_progress_t *progress = &run->progress;
    sim_round_t *round = &progress->rounds[core->operations++ % 2];

    sim_trace_note(run, core, "departs");
    if (round->arrived < run->core_count)
        sim_fail(run, SIM_BROKEN, "core %u left round %" PRIu64 " when %u of %u had arrived",
                 core->number, core->operations, round->arrived, run->core_count);
    core->waiting = false;
    round->chosen += core->event->value != 0;
    if (++round->departed < run->core_count)
        return;
    if (round->chosen != 1)
        sim_fail(run, SIM_BROKEN, "round %" PRIu64 " returned true in %u cores", core->operations,
                 round->chosen);
    if (is_measuring(progress))
        count_handoff(progress, core->pipeline.time - round->last_arrival);
    *round = (sim_round_t){0};
    count_operation(run, core->pipeline.time);
}

static bool has_finished(const sim_run_t *run, const sim_core_t *core)
{
    if (run->setup->load.once)
        return core->operations > 0;
    /* One round more, so that the last measured one overlaps its successor like the rest. */
    if (run->result->kind == SIM_BARRIER)
        return core->operations > run->progress.end;
    return run->progress.done >= run->progress.end;
}

bool sim_workload_mark(sim_run_t *run, sim_core_t *core)
{
    uint64_t reply = 1;

    switch (core->event->expected) {
    case SIM_MARK_READY:
        if (has_finished(run, core)) {
            core->pipeline.phase = SIM_IDLE;
            return false;
        }
        work(run, core, run->setup->load.once ? 0 : run->setup->load.outside);
        break;
    case SIM_MARK_BEGIN:
        begin(run, core);
        break;
    case SIM_MARK_ENTER:
        enter(run, core);
        break;
    case SIM_MARK_LEAVE:
        leave(run, core);
        break;
    case SIM_MARK_DEPART:
        depart(run, core);
        break;
    case SIM_MARK_ACCOUNT:
        reply = core->accounts[core->event->value];
        break;
    case SIM_MARK_WORK:
        if (core->tx.state != SIM_TX_ABORTED)
            work(run, core, run->setup->load.inside);
        break;
    case SIM_MARK_DONE:
        count_turn(run, core);
        break;
    case SIM_MARK_STM_BEGIN:
        run->traffic.aborts[SIM_TX_CONFLICT] += core->attempts++ != 0;
        break;
    case SIM_MARK_TX_BEGIN:
        run->fallback = core->event->value;
        sim_htm_begin(run, core);
        break;
    case SIM_MARK_TX_ABORT:
        sim_htm_abort(run, core, SIM_TX_LOCK_TAKEN, core->pipeline.time);
        break;
    case SIM_MARK_TX_RETRY:
        reply = retry_in_hardware(run, core);
        break;
    case SIM_MARK_IDLE:
        core->pipeline.time = sim_max(core->pipeline.time, core->event->value * SIM_NANOSECOND);
        break;
    case SIM_MARK_DEADLINE:
        core->deadline = core->event->value;
        break;
    default:
        break;
    }
    sim_advance(run, core, reply);
    return true;
}
