#include "verdict.h"

#include "fields.h"

#include <math.h>
#include <stdlib.h>

/* The machine itself moves by this much from one run to the next. */
#define LEAST_FACTOR_BETWEEN_RUNS 1.05
#define UNFAIR_INDEX 0.8
/* Of an even share. */
#define STARVED_SHARE 0.1
/* Hand-off times further apart than this are two states of the machine. */
#define HANDOFF_STATES_FACTOR 2.0
#define FEWEST_ROUNDS_IN_A_STATE 3

static double of_round(const run_result *result, const char *key, size_t round)
{
    return field_value(json_array_get(json_object_get(result->source, key), round));
}

/* A result that lists no samples has its median as the only one. */
static size_t round_count(const run_result *result)
{
    return run_sample_count(result) > 0 ? run_sample_count(result) : 1;
}

/* NaN if the trial lacked its CPUs. */
static double clean_sample(const run_result *result, size_t round)
{
    if (run_sample_count(result) == 0)
        return result->rate;
    return run_trial_lacked_cpus(of_round(result, "lost_cpu_samples", round))
               ? NAN
               : of_round(result, "samples", round);
}

/* The clean rounds of both whose hand-off time is in a range, or all if `from` is negative. */
typedef struct {
    size_t count;
    double handoff_ns;
    speed_ratio speed;
} rounds;

static rounds pair_rounds(const run_result *first, const run_result *second, double from, double to)
{
    size_t most =
        round_count(first) < round_count(second) ? round_count(first) : round_count(second);
    double *a = cli_alloc(3 * most, sizeof *a), *b = a + most, *handoffs = b + most;
    size_t count = 0;
    for (size_t i = 0; i < most; i++) {
        a[count] = clean_sample(first, i);
        b[count] = clean_sample(second, i);
        handoffs[count] = of_round(first, "handoff_samples_ns", i);
        bool is_in_range = from < 0 || (handoffs[count] >= from && handoffs[count] < to);
        count += !isnan(a[count] + b[count]) && is_in_range;
    }
    rounds paired = {count, from < 0 ? NAN : median(handoffs, count), ratio_paired(a, b, count)};
    free(a);
    return paired;
}

static void look_for_flip(verdict_contrast *contrast, const run_result *first,
                          const run_result *second)
{
    double least = NAN, most = NAN;
    for (size_t i = 0; i < run_sample_count(first) && i < run_sample_count(second); i++) {
        least = fmin(least, of_round(first, "handoff_samples_ns", i));
        most = fmax(most, of_round(first, "handoff_samples_ns", i));
    }
    if (!(most > HANDOFF_STATES_FACTOR * least))
        return;
    rounds near = pair_rounds(first, second, 0, sqrt(least * most));
    rounds far = pair_rounds(first, second, sqrt(least * most), INFINITY);
    contrast->flips =
        near.count >= FEWEST_ROUNDS_IN_A_STATE && far.count >= FEWEST_ROUNDS_IN_A_STATE &&
        near.speed.verdict != VERDICT_INCONCLUSIVE && far.speed.verdict != VERDICT_INCONCLUSIVE &&
        near.speed.verdict != far.speed.verdict;
    contrast->near.handoff_ns = near.handoff_ns;
    contrast->near.speed = near.speed;
    contrast->far.handoff_ns = far.handoff_ns;
    contrast->far.speed = far.speed;
}

bool verdict_is_unfair(const run_result *result)
{
    size_t count = 0;
    double *operations = field_numbers(result->source, "per_thread_ops", &count);
    double sum = 0, least = INFINITY;
    for (size_t i = 0; i < count; i++) {
        sum += operations[i];
        least = fmin(least, operations[i]);
    }
    free(operations);
    return field_number(result->source, "jain_index") < UNFAIR_INDEX ||
           least * (double)count < STARVED_SHARE * sum;
}

static bool starves_more(const run_result *winner, const run_result *loser)
{
    return verdict_is_unfair(winner) &&
           (!verdict_is_unfair(loser) ||
            field_number(winner->source, "jain_index") <
                UNFAIR_INDEX * field_number(loser->source, "jain_index"));
}

static verdict_contrast qualify(speed_ratio speed, const run_result *first,
                                const run_result *second)
{
    verdict_contrast contrast = {.speed = speed,
                                 .lacked_cpus = first->lacked_cpus || second->lacked_cpus};
    if (!(first->rate > 0 && second->rate > 0)) {
        contrast.speed = no_ratio;
        if (first->rate > 0 || second->rate > 0)
            contrast.speed.verdict = first->rate > 0 ? VERDICT_FASTER : VERDICT_SLOWER;
    } else if (isnan(speed.ratio) && isnormal(first->rate / second->rate)) {
        contrast.speed.ratio = first->rate / second->rate;
    }
    if (contrast.lacked_cpus)
        contrast.speed.verdict = VERDICT_INCONCLUSIVE;
    contrast.starves = (contrast.speed.verdict == VERDICT_FASTER && starves_more(first, second)) ||
                       (contrast.speed.verdict == VERDICT_SLOWER && starves_more(second, first));
    return contrast;
}

verdict_contrast verdict_within_run(const run_result *first, const run_result *second)
{
    verdict_contrast contrast =
        qualify(pair_rounds(first, second, -1, INFINITY).speed, first, second);
    if (!contrast.lacked_cpus)
        look_for_flip(&contrast, first, second);
    return contrast;
}

/* The caller frees them. */
static double *clean_samples(const run_result *result, size_t *count)
{
    double *samples = cli_alloc(round_count(result), sizeof *samples);
    for (size_t i = 0; i < round_count(result); i++) {
        samples[*count] = clean_sample(result, i);
        if (!isnan(samples[*count]))
            ++*count;
    }
    return samples;
}

verdict_contrast verdict_between_runs(const run_result *first, const run_result *second)
{
    size_t first_count = 0, second_count = 0;
    double *a = clean_samples(first, &first_count), *b = clean_samples(second, &second_count);
    speed_ratio speed = ratio_unpaired(a, first_count, b, second_count);
    if (speed.verdict != VERDICT_EQUAL &&
        fmax(speed.ratio, 1 / speed.ratio) < LEAST_FACTOR_BETWEEN_RUNS)
        speed.verdict = VERDICT_INCONCLUSIVE;
    free(a);
    free(b);
    return qualify(speed, first, second);
}

double verdict_handoff_ns(const run_result *result)
{
    size_t count = 0, known = 0;
    double *times = field_numbers(result->source, "handoff_samples_ns", &count);
    for (size_t i = 0; i < count; i++) {
        if (times[i] > 0)
            times[known++] = times[i];
    }
    double middle = median(times, known);
    free(times);
    return middle;
}

const char *verdict_remark(verdict_contrast contrast)
{
    if (contrast.lacked_cpus)
        return " (busy)";
    if (!contrast.starves)
        return contrast.flips ? " (flips)" : "";
    if (contrast.speed.verdict == VERDICT_FASTER)
        return contrast.flips ? " (starves, flips)" : " (starves)";
    return contrast.flips ? " (it starves, flips)" : " (it starves)";
}

const char *verdict_of_three(speed_verdict verdict)
{
    return verdict == VERDICT_FASTER || verdict == VERDICT_SLOWER ? verdict_name(verdict)
                                                                  : "within noise";
}
