#include "simulator/figures.h"

#include "support/clock.h"

void sim_count_wait(sim_run_t *run, const sim_core_t *core, sim_time_t now)
{
    sim_progress_t *progress = &run->progress;

    if (now - core->waiting_since > progress->longest_wait)
        progress->longest_wait = now - core->waiting_since;
    if (progress->done - core->operations_before > progress->most_overtakes)
        progress->most_overtakes = progress->done - core->operations_before;
}

/* Jain's index: 1 if all cores acquired equally often, 1/n if one made every acquisition. */
static double fairness(const sim_run_t *run)
{
    double sum = 0;
    double squares = 0;

    for (unsigned i = 0; i < run->core_count; i++) {
        double count = (double)run->cores[i].measured;
        sum += count;
        squares += count * count;
    }
    return sum * sum / (run->core_count * squares);
}

static void take_lock_figures(sim_run_t *run, sim_time_t now, double *figures)
{
    /* A core that starves has a wait that never ends, and it must still count. */
    for (unsigned i = 0; i < run->core_count; i++)
        if (run->cores[i].waiting)
            sim_count_wait(run, &run->cores[i], now);
    figures[SIM_DATA_TRANSACTIONS] =
        (double)run->traffic.data_transactions / (double)run->result->operations;
    figures[SIM_FAIRNESS] = fairness(run);
    figures[SIM_LONGEST_WAIT] = sim_nanoseconds(run->progress.longest_wait);
    figures[SIM_MOST_OVERTAKES] = (double)run->progress.most_overtakes;
}

void sim_take_figures(sim_run_t *run, sim_time_t now)
{
    const sim_progress_t *progress = &run->progress;
    const sim_traffic_t *traffic = &run->traffic;
    sim_result_t *result = run->result;
    double *figures = result->figures;

    result->operations = progress->end - progress->warm_up;
    result->transactions = traffic->transactions;
    result->duration = now - progress->window_start;

    double operations = (double)result->operations;
    figures[SIM_TRANSACTIONS] = (double)traffic->transactions / operations;
    figures[SIM_INVALIDATIONS] = (double)traffic->invalidations / operations;
    figures[SIM_SOCKET_TRANSFERS] = (double)traffic->socket_transfers / operations;
    figures[SIM_SC_FAILURES] = (double)traffic->sc_failures / operations;
    if (result->duration > 0)
        figures[SIM_THROUGHPUT] = operations * CLI_SECOND / sim_nanoseconds(result->duration);
    if (progress->handoffs > 0)
        figures[SIM_HANDOFF] = progress->handoff_time / (double)progress->handoffs / SIM_NANOSECOND;
    if (result->kind >= SIM_HTM_AT_WRITE)
        figures[SIM_CONFLICT_ABORTS] = (double)traffic->aborts[SIM_TX_CONFLICT] / operations;
    if (result->kind == SIM_HTM_AT_WRITE || result->kind == SIM_HTM_AT_COMMIT) {
        figures[SIM_CAPACITY_ABORTS] = (double)traffic->aborts[SIM_TX_CAPACITY] / operations;
        figures[SIM_LOCK_ABORTS] = (double)traffic->aborts[SIM_TX_LOCK_TAKEN] / operations;
        figures[SIM_FALLBACKS] = (double)traffic->fallbacks / operations;
    }
    if (result->kind != SIM_BARRIER)
        take_lock_figures(run, now, figures);
}
