#include "ranking.h"

#include "fields.h"

#include <stdlib.h>
#include <strings.h>

const run_scenario *ranking_scenario(const bench_run *run, const run_load *load,
                                     ranking_regime regime)
{
    for (size_t i = load->scenario_count; i-- > 0;) {
        long threads = load->scenarios[i].threads;
        ranking_regime own = threads == 1           ? RANKING_ALONE
                             : threads <= run->cpus ? RANKING_FULL
                                                    : RANKING_OVERSUBSCRIBED;
        if (own == regime)
            return &load->scenarios[i];
    }
    return NULL;
}

const run_scenario *ranking_focus(const bench_run *run, const run_load *load)
{
    const run_scenario *full = ranking_scenario(run, load, RANKING_FULL);
    return full ? full : &load->scenarios[load->scenario_count - 1];
}

static int faster_first(const void *first, const void *second)
{
    const run_result *a = first;
    const run_result *b = second;
    if (a->rate != b->rate)
        return a->rate > b->rate ? -1 : 1;
    return (a->contender > b->contender) - (a->contender < b->contender);
}

ranking_list ranking_of(const run_scenario *scenario)
{
    ranking_list ranking = {cli_alloc(scenario->count, sizeof *ranking.results), 0};
    for (size_t i = 0; i < scenario->count; i++)
        if (scenario->results[i].scored && scenario->results[i].origin != RUN_VARIANT)
            ranking.results[ranking.count++] = scenario->results[i];
    qsort(ranking.results, ranking.count, sizeof *ranking.results, faster_first);
    return ranking;
}

bool ranking_are_rivals(const run_result *result, const run_result *other, ranking_rivalry kind)
{
    if (kind == RANKING_PLSYNC)
        return result->origin == RUN_USER && other->origin == RUN_PLSYNC &&
               strcasecmp(field_text(result->source, "kind", ""),
                          field_text(other->source, "kind", "")) == 0;
    return result->origin == RUN_PLSYNC &&
           other->origin == (kind == RANKING_PEER ? RUN_PEER : RUN_VARIANT) &&
           run_is_counterpart(other, result->name);
}

const run_result *ranking_rival(const run_scenario *scenario, const run_result *result,
                                ranking_rivalry kind)
{
    const run_result *best = NULL;
    for (size_t i = 0; result && result->scored && i < scenario->count; i++) {
        const run_result *other = &scenario->results[i];
        if (other->scored && ranking_are_rivals(result, other, kind) &&
            (!best || other->rate > best->rate))
            best = other;
    }
    return best;
}
