/**
 * @file
 * Medians, and the verdict on two sets of speeds. docs/reports.md states the method for readers.
 */
#ifndef SUPPORT_STATISTICS_H
#define SUPPORT_STATISTICS_H

#include <stdbool.h>
#include <stddef.h>

/** NaN if there are no values. */
double median(const double *values, size_t count);

/** Where the middle value is, or the lower of the middle two. `count` is at least 1. */
size_t median_index(const double *values, size_t count);

typedef struct {
    double median, low, high;
} interval;

/** The median with a 90% confidence interval, which is the whole range of up to seven values. */
interval median_interval(const double *values, size_t count);

typedef enum {
    VERDICT_INCONCLUSIVE,
    VERDICT_EQUAL, /**< The whole interval is within 5% of 1. */
    VERDICT_FASTER,
    VERDICT_SLOWER,
    VERDICT_COUNT
} speed_verdict;

/** "inconclusive", "equal", "faster" or "slower". */
const char *verdict_name(speed_verdict verdict);

/** Nothing is infinite. If either median is not positive, the three numbers are NaN. */
typedef struct {
    double ratio;     /**< The first speed over the second. */
    double low, high; /**< Its 97% confidence interval. */
    speed_verdict verdict;
    /**
     * Whether to stop taking samples. Asking after every round gives chance many tries, so this
     * needs five rounds and, for a difference, more evidence than `verdict` does.
     */
    bool settled;
} speed_ratio;

/** Stands where there is nothing to compare: its numbers are NAN. */
extern const speed_ratio no_ratio;

/**
 * Compares speeds that were measured in turns: `first[i]` and `second[i]` are of one round.
 * Higher is faster; to compare times, swap the arguments.
 */
speed_ratio ratio_paired(const double *first, const double *second, size_t count);

/** Compares speeds from separate runs. */
speed_ratio ratio_unpaired(const double *first, size_t first_count, const double *second,
                           size_t second_count);

#endif
