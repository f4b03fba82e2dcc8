/*
 * A ratio's interval is Student's, around the 20% trimmed mean of the logarithms (Tukey and
 * McLaughlin's for pairs, Yuen's for separate runs). Trimming keeps a stalled sample from hiding a
 * difference. tests/tools/report/test_statistics.c measures the rates of error.
 */
#include "support/statistics.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "support/cli.h"

#define MEDIAN_CONFIDENCE 0.90
/* Of the 5% of false differences that are allowed, 3 go to the verdict and the rest to stopping. */
#define VERDICT_CONFIDENCE 0.97
#define STOPPING_CONFIDENCE 0.9995
#define EQUAL_WITHIN 0.05
/* Code placement alone moves a tight loop by a few percent, however steady the samples. */
#define LEAST_DIFFERENCE 1.03
/* A single sample has no spread to go by, and is trusted to within this factor. */
#define SINGLE_SAMPLE_FACTOR 3.0
/* A sample of zero has no logarithm, and counts as this part of the median. */
#define STALLED 1e-6

enum {
    FEWEST_TO_STOP = 5,
    MOST_DEGREES = 200 /* Beyond it, Student's distribution hardly changes. */
};

const speed_ratio no_ratio = {.ratio = NAN, .low = NAN, .high = NAN};

static int ascending(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static double *sorted_copy(const double *values, size_t count)
{
    double *sorted = memcpy(cli_alloc(count, sizeof *sorted), values, count * sizeof *sorted);
    qsort(sorted, count, sizeof *sorted, ascending);
    return sorted;
}

/* Each value falls below the true median with probability one half: their count is binomial. */
static size_t values_below_interval(size_t count)
{
    double n = (double)count;
    double tail = 0;
    for (size_t below = 0;; below++) {
        double k = (double)below;
        tail += exp(lgamma(n + 1) - lgamma(k + 1) - lgamma(n - k + 1) - n * M_LN2);
        if (2 * tail > 1 - MEDIAN_CONFIDENCE)
            return below ? below - 1 : 0;
    }
}

interval median_interval(const double *values, size_t count)
{
    if (count == 0)
        return (interval){NAN, NAN, NAN};
    double *sorted = sorted_copy(values, count);
    size_t outside = values_below_interval(count);
    interval result = {(sorted[(count - 1) / 2] + sorted[count / 2]) / 2, sorted[outside],
                       sorted[count - 1 - outside]};
    free(sorted);
    return result;
}

double median(const double *values, size_t count)
{
    return median_interval(values, count).median;
}

size_t median_index(const double *values, size_t count)
{
    double *sorted = sorted_copy(values, count);
    size_t index = 0;
    while (index + 1 < count && values[index] != sorted[(count - 1) / 2])
        index++;
    free(sorted);
    return index;
}

const char *verdict_name(speed_verdict verdict)
{
    static const char *const names[VERDICT_COUNT] = {"inconclusive", "equal", "faster", "slower"};
    return names[verdict];
}

/* The probability that Student's variable is within sqrt(degrees) * tan(angle) of zero. */
static double student_within(double angle, unsigned degrees)
{
    bool odd = degrees % 2;
    double cosine = cos(angle);
    double term = odd ? cosine : 1;
    double sum = 0;
    for (unsigned power = odd; power + 2 <= degrees; power += 2) {
        sum += term;
        term *= cosine * cosine * (power + 1) / (power + 2);
    }
    return odd ? (angle + sin(angle) * sum) / M_PI_2 : sin(angle) * sum;
}

static double student_quantile(double confidence, double degrees)
{
    unsigned whole = (unsigned)fmin(fmax(round(degrees), 1), MOST_DEGREES);
    double angle = 0;
    for (int bit = 1; bit <= 24; bit++) {
        double larger = angle + ldexp(M_PI_2, -bit);
        if (student_within(larger, whole) < confidence)
            angle = larger;
    }
    return sqrt(whole) * tan(angle);
}

/* Where some logarithms lie, with the variance of that estimate and its degrees of freedom. */
typedef struct {
    double center, variance, degrees;
} estimate;

/* Sorts `logs`. */
static estimate estimate_center(double *logs, size_t count)
{
    qsort(logs, count, sizeof *logs, ascending);
    if (count == 1)
        return (estimate){logs[0], 0, 0};
    if (count == 3) {
        /* Trimming would leave no spread. The nearer neighbour gives it, scaled by simulation. */
        double gap = fmin(logs[1] - logs[0], logs[2] - logs[1]);
        return (estimate){logs[1], 2 * gap * gap, 1};
    }
    size_t trim = (count + 1) / 5;
    double kept = (double)(count - 2 * trim);
    double sum = 0;
    for (size_t i = trim; i < count - trim; i++)
        sum += logs[i];
    /* The spread is that of the values with each trimmed one moved to the nearest kept one. */
    double least = logs[trim];
    double most = logs[count - 1 - trim];
    double mean = (sum + (double)trim * (least + most)) / (double)count;
    double squares = 0;
    for (size_t i = 0; i < count; i++)
        squares += pow(fmin(fmax(logs[i], least), most) - mean, 2);
    return (estimate){sum / kept, squares / (kept * (kept - 1)), kept - 1};
}

static speed_ratio judge(double ratio, estimate logs, double confidence)
{
    double margin = logs.degrees > 0
                        ? student_quantile(confidence, logs.degrees) * sqrt(logs.variance)
                        : log(SINGLE_SAMPLE_FACTOR);
    margin = fmin(margin, -log(STALLED));
    speed_ratio result = {.ratio = ratio,
                          .low = fmin(ratio, exp(logs.center - margin)),
                          .high = fmax(ratio, exp(logs.center + margin))};
    if (!isnormal(result.low) || !isnormal(result.high))
        return no_ratio;
    if (result.low >= 1 - EQUAL_WITHIN && result.high <= 1 + EQUAL_WITHIN)
        result.verdict = VERDICT_EQUAL;
    else if (result.low > 1 && ratio >= LEAST_DIFFERENCE)
        result.verdict = VERDICT_FASTER;
    else if (result.high < 1 && ratio <= 1 / LEAST_DIFFERENCE)
        result.verdict = VERDICT_SLOWER;
    return result;
}

static speed_ratio conclude(double ratio, estimate logs, size_t count)
{
    speed_ratio result = judge(ratio, logs, VERDICT_CONFIDENCE);
    result.settled = count >= FEWEST_TO_STOP && result.verdict != VERDICT_INCONCLUSIVE &&
                     (result.verdict == VERDICT_EQUAL ||
                      judge(ratio, logs, STOPPING_CONFIDENCE).verdict == result.verdict);
    return result;
}

static double *logarithms(const double *speeds, size_t count, double middle)
{
    double *logs = cli_alloc(count, sizeof *logs);
    for (size_t i = 0; i < count; i++)
        logs[i] = log(fmax(speeds[i], STALLED * middle));
    return logs;
}

/* A slow spell of the machine hits both samples of a round, and cancels in their ratio. */
speed_ratio ratio_paired(const double *first, const double *second, size_t count)
{
    double middles[] = {median(first, count), median(second, count)};
    if (!(middles[0] > 0 && middles[1] > 0))
        return no_ratio;
    double *logs = logarithms(first, count, middles[0]);
    double *ratios = logarithms(second, count, middles[1]);
    for (size_t i = 0; i < count; i++) {
        logs[i] -= ratios[i];
        ratios[i] = exp(logs[i]);
    }
    speed_ratio result = conclude(median(ratios, count), estimate_center(logs, count), count);
    free(ratios);
    free(logs);
    return result;
}

static estimate estimate_speed(const double *speeds, size_t count, double middle)
{
    double *logs = logarithms(speeds, count, middle);
    estimate result = estimate_center(logs, count);
    free(logs);
    return result;
}

speed_ratio ratio_unpaired(const double *first, size_t first_count, const double *second,
                           size_t second_count)
{
    double middles[] = {median(first, first_count), median(second, second_count)};
    if (!(middles[0] > 0 && middles[1] > 0))
        return no_ratio;
    estimate a = estimate_speed(first, first_count, middles[0]);
    estimate b = estimate_speed(second, second_count, middles[1]);
    estimate both = {a.center - b.center, a.variance + b.variance, fmin(a.degrees, b.degrees)};
    if (both.degrees > 0 && both.variance > 0) /* Welch's degrees of freedom. */
        both.degrees = pow(both.variance, 2) /
                       (pow(a.variance, 2) / a.degrees + pow(b.variance, 2) / b.degrees);
    return conclude(middles[0] / middles[1], both,
                    first_count < second_count ? first_count : second_count);
}
