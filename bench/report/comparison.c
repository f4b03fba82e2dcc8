#include "comparison.h"

#include <stdlib.h>
#include <string.h>

/* An inconclusive case whose ratio is below this does not pass the gate. */
#define SUSPECT_RATIO 0.8

const char *comparison_verdict_name(comparison_outcome outcome)
{
    static const char *const unscored[] = {"lost its score", "gained a score", "no score"};
    return outcome < COMPARISON_LOST_SCORE ? verdict_name((speed_verdict)outcome)
                                           : unscored[outcome - COMPARISON_LOST_SCORE];
}

const char *comparison_outcome_name(comparison_outcome outcome)
{
    return outcome < COMPARISON_LOST_SCORE ? verdict_of_three((speed_verdict)outcome)
                                           : comparison_verdict_name(outcome);
}

static const run_load *same_load(const bench_run *run, const run_load *load)
{
    for (size_t i = 0; i < run->load_count; i++)
        if (strcmp(run->loads[i].key, load->key) == 0)
            return &run->loads[i];
    return NULL;
}

static int compare_threads(const void *first, const void *second)
{
    long a = ((const run_scenario *)first)->threads;
    long b = ((const run_scenario *)second)->threads;
    return (a > b) - (a < b);
}

static comparison_case judge(const run_result *before, const run_result *after)
{
    comparison_case result = {before, after, {.speed = no_ratio}, COMPARISON_NO_SCORE};
    if (before->scored && after->scored) {
        result.contrast = verdict_between_runs(after, before);
        result.outcome = (comparison_outcome)result.contrast.speed.verdict;
    } else if (before->scored || after->scored) {
        result.outcome = after->scored ? COMPARISON_GAINED_SCORE : COMPARISON_LOST_SCORE;
    }
    return result;
}

static void pair_scenario(comparison *c, const run_load *earlier_load, const run_scenario *scenario)
{
    const run_scenario *earlier =
        bsearch(scenario, earlier_load->scenarios, earlier_load->scenario_count, sizeof *scenario,
                compare_threads);
    for (size_t i = 0; i < scenario->count; i++) {
        const run_result *before = run_find(earlier, scenario->results[i].name);
        if (!before)
            continue;
        c->cases[c->count] = judge(before, &scenario->results[i]);
        c->tally[c->cases[c->count++].outcome]++;
    }
}

void comparison_pair(comparison *c)
{
    c->cases = cli_alloc(c->after->result_count, sizeof *c->cases);
    for (size_t i = 0; i < c->after->load_count; i++) {
        const run_load *load = &c->after->loads[i];
        const run_load *earlier = same_load(c->before, load);
        for (size_t j = 0; earlier && j < load->scenario_count; j++)
            pair_scenario(c, earlier, &load->scenarios[j]);
    }
}

int comparison_gate(const comparison *c)
{
    size_t judged = 0, regressed = 0, suspect = 0;
    for (const comparison_case *item = c->cases; item < c->cases + c->count; item++) {
        if (item->after->origin == RUN_PEER)
            continue;
        judged++;
        regressed += item->outcome == COMPARISON_SLOWER || item->outcome == COMPARISON_LOST_SCORE;
        suspect += item->outcome == COMPARISON_INCONCLUSIVE &&
                   (item->contrast.lacked_cpus || !(item->contrast.speed.ratio >= SUSPECT_RATIO));
    }
    if (regressed > 0) {
        cli_message("%zu of %zu cases are slower or lost their score", regressed, judged);
        return CLI_EXIT_FAULT;
    }
    if (judged == 0)
        cli_message("the runs have no case in common but peers', so nothing was judged");
    else if (suspect > 0)
        cli_message("a regression is not ruled out in %zu of %zu cases; measure them again",
                    suspect, judged);
    return judged == 0 || suspect > 0 ? CLI_EXIT_LIMIT : CLI_EXIT_OK;
}
