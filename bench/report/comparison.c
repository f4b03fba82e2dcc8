#include "comparison.h"

#include "noise.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

const char *const comparison_outcomes[COMPARISON_OUTCOMES] = {
    "within noise", "faster", "slower", "lost its score", "gained a score", "no score",
};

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
    comparison_case result = {before, after, NAN, COMPARISON_NO_SCORE};
    if (before->scored && after->scored) {
        noise_contrast contrast = noise_between_runs(after, before);
        result.ratio = contrast.ratio;
        result.outcome = contrast.verdict == NOISE_FASTER   ? COMPARISON_FASTER
                         : contrast.verdict == NOISE_SLOWER ? COMPARISON_SLOWER
                                                            : COMPARISON_WITHIN_NOISE;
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
