#include "command/sweep.h"

#include <stdlib.h>

#include "command/score.h"
#include "harness/arena.h"
#include "harness/launcher.h"
#include "machine/conditions.h"
#include "machine/limits.h"

enum {
    /* With fewer, nothing can be told from noise. */
    HURRIED_REPETITIONS = 3
};

struct runner {
    const struct plan *plan;
    const struct loadables *loadables;
    struct sweep sweep;
    uint64_t began, deadline;
    double done; /* In the seconds of plan_cost(). */
    unsigned short random[3];
};

static bool should_stop(struct runner *runner)
{
    runner->sweep.stopped |= cli_interrupted() || cli_now_ns() > runner->deadline;
    return runner->sweep.stopped;
}

static void note_fault(struct runner *runner, const struct scenario *scenario,
                       struct candidate *candidate, const struct outcome *outcome)
{
    char *options = scenario_options(scenario);
    candidate->fault = outcome->status;
    candidate->fault_detail = cli_format("%s (with %s)", outcome->detail, options);
    free(options);
    runner->sweep.any_fault = true;
    const char *verb = outcome->status == OUTCOME_BROKEN ? "is broken"
                       : outcome->status == OUTCOME_HUNG ? "hung"
                                                         : "crashed";
    cli_message("%s %s: %s", candidate->name, verb, candidate->fault_detail);
}

static void run_trial(struct runner *runner, struct score *score, struct candidate *candidate,
                      unsigned round)
{
    const struct plan *plan = runner->plan;
    const struct scenario *scenario = score->scenario;
    struct trial trial = {
        .contender = candidate->contender,
        .loadable = loadables_path(runner->loadables, candidate, scenario->threads),
        .load = scenario->load,
        .threads = scenario->threads,
        .topology = &plan->topology,
        .placement = &plan->placement,
        .window_ns = plan_window(plan, scenario),
        .seed = plan->settings->seed << 16 | round,
        .measures_latency = round >= plan->repetitions,
        .deadline = runner->deadline,
    };
    const struct outcome *outcome = launcher_run(&trial);
    if (outcome->bind_error != 0)
        runner->sweep.bind_error = outcome->bind_error;

    switch (outcome->status) {
    case OUTCOME_INTERRUPTED:
        runner->sweep.stopped = true;
        return;
    case OUTCOME_UNLOADABLE:
        cli_die(CLI_EXIT_USAGE, "%s cannot be loaded: %s", candidate->name, outcome->detail);
    case OUTCOME_BROKEN:
    case OUTCOME_HUNG:
    case OUTCOME_CRASHED:
        note_fault(runner, scenario, candidate, outcome);
        return;
    default:
        runner->sweep.any_skipped |= outcome->status == OUTCOME_NO_RESOURCES;
        score_add(score, outcome, trial.measures_latency);
    }
}

static void shuffle(size_t *order, size_t count, unsigned short random[3])
{
    for (size_t i = 0; i < count; i++) {
        size_t other = (size_t)nrand48(random) % (i + 1);
        order[i] = order[other];
        order[other] = i;
    }
}

/* A round gives each candidate one trial, so that a slow moment of the machine touches them all. */
static void run_round(struct runner *runner, const struct scenario *scenario, struct score *scores,
                      unsigned round)
{
    size_t *order = cli_alloc(scenario->candidate_count, sizeof *order);
    shuffle(order, scenario->candidate_count, runner->random);
    arena_renew();
    for (size_t i = 0; i < scenario->candidate_count && !should_stop(runner); i++) {
        struct candidate *candidate = scenario->candidates[order[i]];
        cli_progress(runner->done, "%s, %u thread%s", scenario->load.workload->name,
                     scenario->threads, scenario->threads == 1 ? "" : "s");
        if (candidate->fault_detail == NULL && scores[order[i]].status == OUTCOME_OK)
            run_trial(runner, &scores[order[i]], candidate, round);
        runner->done += plan_trial_cost(runner->plan, scenario);
    }
    free(order);
}

static bool is_behind(const struct runner *runner)
{
    double elapsed = (double)(cli_now_ns() - runner->began) / (double)CLI_SECOND;
    return elapsed - runner->done > runner->plan->slack_seconds;
}

/* Returns a result, or JSON null, for each candidate. */
static json_t *run_scenario(struct runner *runner, const struct scenario *scenario)
{
    const struct plan *plan = runner->plan;
    struct score *scores = cli_alloc(scenario->candidate_count, sizeof *scores);
    for (size_t i = 0; i < scenario->candidate_count; i++)
        score_begin(&scores[i], scenario, scenario->candidates[i], plan->repetitions);
    for (unsigned round = 0; round < plan->repetitions + plan_latency_rounds(plan); round++) {
        if (round >= HURRIED_REPETITIONS && round != plan->repetitions && is_behind(runner))
            runner->done += (double)scenario->candidate_count * plan_trial_cost(plan, scenario);
        else
            run_round(runner, scenario, scores, round);
    }

    json_t *results = json_array();
    for (size_t i = 0; i < scenario->candidate_count; i++) {
        json_t *result = score_finish(&scores[i]);
        json_array_append_new(results, result != NULL ? result : json_null());
    }
    free(scores);
    return results;
}

/* A candidate that has shown a fault anywhere loses its scores everywhere. */
static json_t *collect(const struct plan *plan, const json_t *by_scenario)
{
    json_t *results = json_array();
    for (size_t h = 0; h < json_array_size(by_scenario); h++) {
        const struct scenario *scenario = &plan->scenarios[h];
        for (size_t i = 0; i < scenario->candidate_count; i++) {
            json_t *result = json_array_get(json_array_get(by_scenario, h), i);
            if (scenario->candidates[i]->fault_detail != NULL)
                json_array_append_new(results, score_faulty(scenario, scenario->candidates[i]));
            else if (!json_is_null(result))
                json_array_append(results, result);
        }
    }
    return results;
}

struct sweep sweep_run(const struct plan *plan, const struct loadables *loadables, uint64_t began)
{
    const struct settings *settings = plan->settings;
    struct runner runner = {
        .plan = plan,
        .loadables = loadables,
        .began = began,
        .deadline = settings->time_limit_ns > 0 ? began + settings->time_limit_ns : UINT64_MAX,
        .random = {1, (unsigned short)settings->seed, (unsigned short)(settings->seed >> 16)},
    };
    struct limits limits = {.topology = &plan->topology};
    size_t limit_samples = 0;
    json_t *by_scenario = json_array();
    launcher_prepare();
    struct activity before = conditions_activity("", &plan->topology);

    cli_progress_begin(plan_cost(plan));
    for (size_t h = 0; h < plan->scenario_count && !should_stop(&runner); h++) {
        for (; !settings->no_limits &&
               limit_samples * plan->scenario_count < (h + 1) * LIMITS_MAX_SAMPLES;
             limit_samples++)
            limits_sample(&limits);
        json_array_append_new(by_scenario, run_scenario(&runner, &plan->scenarios[h]));
    }
    cli_progress_clear();

    struct activity after = conditions_activity("", &plan->topology);
    runner.sweep.noise = plan->topology.is_real ? conditions_noise(&before, &after) : 0;
    runner.sweep.limits = limits_finish(&limits);
    runner.sweep.results = collect(plan, by_scenario);
    json_decref(by_scenario);
    return runner.sweep;
}
