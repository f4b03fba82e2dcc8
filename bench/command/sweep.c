#include "command/sweep.h"

#include <math.h>
#include <stdlib.h>

#include "command/repetition.h"
#include "harness/arena.h"
#include "harness/launcher.h"
#include "machine/conditions.h"
#include "machine/limits.h"
#include "report/run.h"

enum {
    /* What every case gets, however slow the machine. With fewer, nothing can be told from noise.
     */
    FIRST_ROUNDS = 3,
    FURTHER_ROUNDS = 2, /* At a time, so that all undecided cases share what is left. */
    MOST_ATTEMPTS = 3   /* At a trial that does not get its CPUs. */
};

struct runner {
    const struct plan *plan;
    const struct loadables *loadables;
    struct sweep sweep;
    uint64_t began, deadline;
    double done;       /* In the seconds of plan_cost(). */
    double handoff_ns; /* Of this round. */
    unsigned short random[3];
};

static bool should_stop(struct runner *runner)
{
    runner->sweep.stopped |= cli_interrupted() || cli_now_ns() > runner->deadline;
    return runner->sweep.stopped;
}

static double elapsed(const struct runner *runner)
{
    return (double)(cli_now_ns() - runner->began) / (double)CLI_SECOND;
}

/* A trial that lacked its CPUs is tried again, as long as that does not halve the run's pace. */
static const struct outcome *launch(const struct runner *runner, const struct trial *trial)
{
    for (unsigned attempt = 1;; attempt++) {
        const struct outcome *outcome = launcher_run(trial);
        if (outcome->status != OUTCOME_OK || !run_trial_lacked_cpus(outcome->lost_cpu) ||
            attempt == MOST_ATTEMPTS || elapsed(runner) > 1 + 2 * runner->done)
            return outcome;
    }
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
        .measures_latency = round >= plan->most_repetitions,
        .deadline = runner->deadline,
    };
    const struct outcome *outcome = launch(runner, &trial);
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
        score_add(score, outcome, trial.measures_latency, runner->handoff_ns);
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

/*
 * A round gives each candidate that needs it one trial, so that a slow moment of the machine
 * touches them all. Returns whether any did. Rounds from `most_repetitions` on measure latency.
 */
static bool run_round(struct runner *runner, const struct scenario *scenario, struct score *scores,
                      unsigned round)
{
    const struct plan *plan = runner->plan;
    size_t *order = cli_alloc(scenario->candidate_count, sizeof *order);
    bool *needed = repetition_needed(plan, scores, round);
    bool any = false;
    shuffle(order, scenario->candidate_count, runner->random);
    for (size_t i = 0; i < scenario->candidate_count && !should_stop(runner); i++) {
        struct candidate *candidate = scenario->candidates[order[i]];
        if (!needed[order[i]] || candidate->fault_detail != NULL)
            continue;
        if (!any) {
            bool is_timed = scenario->threads > 1 && round < plan->most_repetitions &&
                            !plan->settings->no_limits;
            arena_renew();
            runner->handoff_ns =
                is_timed ? limits_handoff_now(&plan->topology, &plan->placement) : NAN;
        }
        any = true;
        cli_progress(plan->settings->repetitions > 0 ? runner->done : elapsed(runner),
                     "%s, %u thread%s", scenario->load.workload->name, scenario->threads,
                     plural(scenario->threads));
        run_trial(runner, &scores[order[i]], candidate, round);
        runner->done += plan_trial_cost(plan, scenario);
    }
    free(needed);
    free(order);
    return any;
}

static struct score *begin_scenario(struct runner *runner, const struct scenario *scenario,
                                    unsigned rounds)
{
    const struct plan *plan = runner->plan;
    struct score *scores = cli_alloc(scenario->candidate_count, sizeof *scores);
    for (size_t i = 0; i < scenario->candidate_count; i++)
        score_begin(&scores[i], scenario, scenario->candidates[i], plan->most_repetitions);
    for (unsigned round = 0; round < rounds; round++)
        run_round(runner, scenario, scores, round);
    /* The latency rounds but the first are given up if the run is far behind its plan. */
    for (unsigned round = 0; round < plan_latency_rounds(plan); round++) {
        if (round == 0 || plan->settings->repetitions > 0 || elapsed(runner) < 1 + 2 * runner->done)
            run_round(runner, scenario, scores, plan->most_repetitions + round);
    }
    return scores;
}

/* Goes over the scenarios again and again, until all are decided or the time is up. */
static void repeat_undecided(struct runner *runner, struct score **scores, unsigned first)
{
    const struct plan *plan = runner->plan;
    for (bool any = true; any && first < plan->most_repetitions; first += FURTHER_ROUNDS) {
        any = false;
        for (size_t h = 0; h < plan->scenario_count && scores[h] != NULL; h++) {
            for (unsigned round = first;
                 round < first + FURTHER_ROUNDS && round < plan->most_repetitions &&
                 elapsed(runner) < plan->seconds;
                 round++)
                any |= run_round(runner, &plan->scenarios[h], scores[h], round);
        }
    }
}

/* A candidate that has shown a fault anywhere loses its scores everywhere. */
static json_t *collect(const struct plan *plan, struct score **scores)
{
    json_t *results = json_array();
    for (size_t h = 0; h < plan->scenario_count && scores[h] != NULL; h++) {
        const struct scenario *scenario = &plan->scenarios[h];
        for (size_t i = 0; i < scenario->candidate_count; i++) {
            json_t *result = score_finish(&scores[h][i]);
            if (scenario->candidates[i]->fault_detail != NULL)
                json_array_append_new(results, score_faulty(scenario, scenario->candidates[i]));
            else if (result != NULL)
                json_array_append(results, result);
            json_decref(result);
        }
        free(scores[h]);
    }
    free((void *)scores);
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
    struct score **scores =
        (struct score **)cli_alloc(plan->scenario_count, sizeof(struct score *));
    unsigned first_rounds = settings->repetitions > 0 ? plan->repetitions : FIRST_ROUNDS;
    launcher_prepare();
    struct activity before = conditions_activity("", &plan->topology);

    cli_progress_begin(settings->repetitions > 0 ? plan_cost(plan) : plan->seconds);
    for (size_t h = 0; h < plan->scenario_count && !should_stop(&runner); h++) {
        for (; !settings->no_limits &&
               limit_samples * plan->scenario_count < (h + 1) * LIMITS_MAX_SAMPLES;
             limit_samples++)
            limits_sample(&limits);
        scores[h] = begin_scenario(&runner, &plan->scenarios[h], first_rounds);
    }
    repeat_undecided(&runner, scores, first_rounds);
    cli_progress_clear();

    struct activity after = conditions_activity("", &plan->topology);
    runner.sweep.noise = plan->topology.is_real ? conditions_noise(&before, &after) : 0;
    runner.sweep.limits = limits_finish(&limits);
    runner.sweep.results = collect(plan, scores);
    return runner.sweep;
}
