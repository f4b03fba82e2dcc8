#include "noise.h"

#include "fields.h"
#include "support/statistics.h"

#include <math.h>
#include <stdlib.h>

/* The fewest samples whose whole range reaches that confidence. */
#define FEWEST_PAIRS 5
/* Code placement alone moves a tight loop by a few percent, however steady the repetitions. */
#define LEAST_FACTOR_WITHIN_RUN 1.03
#define LEAST_FACTOR_BETWEEN_RUNS 1.05
#define GROSS_FACTOR 3.0

void noise_set_throughput(json_t *result, const double *samples, size_t count)
{
    if (count == 0)
        return;
    json_t *list = json_array();
    for (size_t i = 0; i < count; i++)
        json_array_append_new(list, cli_json_real(samples[i]));
    interval throughput = median_interval(samples, count);
    json_object_set_new(result, "ops_per_second", cli_json_real(throughput.median));
    json_object_set_new(result, "ops_per_second_low", cli_json_real(throughput.low));
    json_object_set_new(result, "ops_per_second_high", cli_json_real(throughput.high));
    json_object_set_new(result, "samples", list);
}

size_t noise_sample_count(const run_result *result)
{
    return json_array_size(json_object_get(result->source, "samples"));
}

static double quotient(double dividend, double divisor)
{
    return divisor > 0 ? dividend / divisor : dividend > 0 ? INFINITY : 1;
}

static noise_contrast judge(interval ratio, double least_factor)
{
    if (ratio.low > 1 && ratio.median >= least_factor)
        return (noise_contrast){ratio.median, NOISE_FASTER};
    if (ratio.high < 1 && ratio.median <= 1 / least_factor)
        return (noise_contrast){ratio.median, NOISE_SLOWER};
    return (noise_contrast){ratio.median, NOISE_WITHIN};
}

/* The ratio's spread excludes 1 exactly when the two spreads do not overlap. */
static noise_contrast contrast_spreads(const run_result *first, const run_result *second,
                                       double least_factor)
{
    interval ratio = {quotient(first->rate, second->rate), quotient(first->low, second->high),
                      quotient(first->high, second->low)};
    bool enough = noise_sample_count(first) >= NOISE_FEWEST_SAMPLES &&
                  noise_sample_count(second) >= NOISE_FEWEST_SAMPLES;
    return judge(ratio, enough ? least_factor : GROSS_FACTOR);
}

noise_contrast noise_between_runs(const run_result *first, const run_result *second)
{
    return contrast_spreads(first, second, LEAST_FACTOR_BETWEEN_RUNS);
}

/* A slow spell of the machine hits both samples of a round, and cancels in their ratio. */
noise_contrast noise_within_run(const run_result *first, const run_result *second)
{
    size_t count = noise_sample_count(first);
    if (count < FEWEST_PAIRS || count != noise_sample_count(second))
        return contrast_spreads(first, second, LEAST_FACTOR_WITHIN_RUN);
    double *ratios = field_numbers(first->source, "samples", &count);
    double *divisors = field_numbers(second->source, "samples", &count);
    for (size_t i = 0; i < count; i++)
        ratios[i] = quotient(ratios[i], divisors[i]);
    noise_contrast contrast = judge(median_interval(ratios, count), LEAST_FACTOR_WITHIN_RUN);
    free(divisors);
    free(ratios);
    return contrast;
}
