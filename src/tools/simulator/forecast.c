#include "simulator/forecast.h"

#include "runtime/model.h"
#include "simulator/run.h"
#include "simulator/subject.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The most general first: a later one must be clearly faster to be recommended. */
const char *const sim_forecast_locks[SIM_FORECAST_LOCKS] = {"mutex", "spinlock", "mcs", "cna"};
#define CLEARLY_FASTER 1.05

/* A longer hold is simulated at this length, and the rest added afterwards: polling is slow to
 * simulate. */
#define LONGEST_HOLD_NS 1e3

enum {
    OPERATIONS = 200,
    JITTER_PERCENT = 50,
    SECONDS_A_RUN = 2
};

/* Twice the threads that would saturate a lock whose hand-off is free. */
static unsigned threads_to_simulate(const sim_forecast_t *forecast)
{
    double threads = 2 * ceil(1 + forecast->gap_ns / fmax(forecast->hold_ns, 1));

    return (unsigned)fmin(threads, 2 * SIM_FORECAST_MOST_THREADS);
}

/* With the best lock so far. A better one only raises it. */
static double threads_to_saturate(const sim_forecast_t *forecast)
{
    return ceil(1 + forecast->gap_ns * forecast->ops_per_second / CLI_SECOND);
}

static bool can_saturate(const sim_forecast_t *forecast)
{
    double slowest_cycle = forecast->hold_ns + sim_nanoseconds(sim_default_machine.wake);

    return forecast->hold_ns >= 0 && forecast->gap_ns >= 0 && isfinite(slowest_cycle) &&
           forecast->gap_ns / slowest_cycle < SIM_FORECAST_MOST_THREADS &&
           threads_to_saturate(forecast) <= SIM_FORECAST_MOST_THREADS;
}

/* Of the open subject. NaN if the run fails. */
static double throughput(const sim_forecast_t *forecast)
{
    double scale = fmin(1, LONGEST_HOLD_NS / fmax(forecast->hold_ns, 1));
    sim_setup_t setup = {
        .machine = sim_default_machine,
        .load = {.inside = sim_picoseconds(scale * forecast->hold_ns),
                 .outside = sim_picoseconds(scale * forecast->gap_ns),
                 .jitter = JITTER_PERCENT,
                 .lines = 1,
                 .operations = OPERATIONS},
        .stop_at = cli_now_ns() + SECONDS_A_RUN * CLI_SECOND,
    };
    sim_result_t result = {.cores = threads_to_simulate(forecast)};

    sim_run(&setup, &result);
    free(result.fault);
    return 1 / (1 / result.figures[SIM_THROUGHPUT] + (1 - scale) * forecast->hold_ns / CLI_SECOND);
}

static void try_lock(const char *name, const char *object, sim_forecast_t *forecasts, size_t count)
{
    sim_subject_t subject = {
        .name = cli_printable(name), .adapter = catalog_find(name)->adapter, .prebuilt = object};
    bool is_open = false;

    for (sim_forecast_t *forecast = forecasts; forecast < forecasts + count; forecast++) {
        if (!can_saturate(forecast))
            continue;
        if (!is_open)
            sim_subject_open(&subject, 2 * SIM_FORECAST_MOST_THREADS, &(cli_strings){0});
        is_open = true;
        double rate = throughput(forecast);
        if (strcmp(name, "mutex") == 0)
            forecast->mutex_ops_per_second = rate;
        if (rate > CLEARLY_FASTER * forecast->ops_per_second) {
            forecast->ops_per_second = rate;
            forecast->best_lock = name;
        }
    }
    model_close();
    free(subject.name);
}

void sim_forecast(sim_forecast_t *forecasts, size_t count, char *const *objects)
{
    for (sim_forecast_t *forecast = forecasts; forecast < forecasts + count; forecast++)
        *forecast = (sim_forecast_t){.hold_ns = forecast->hold_ns, .gap_ns = forecast->gap_ns};
    for (size_t i = 0; i < SIM_FORECAST_LOCKS; i++)
        try_lock(sim_forecast_locks[i], objects[i], forecasts, count);
    for (sim_forecast_t *forecast = forecasts; forecast < forecasts + count; forecast++) {
        double threads = threads_to_saturate(forecast);
        if (forecast->best_lock != NULL && threads <= SIM_FORECAST_MOST_THREADS)
            forecast->threads = (unsigned)threads;
        else
            *forecast = (sim_forecast_t){.hold_ns = forecast->hold_ns, .gap_ns = forecast->gap_ns};
    }
}
