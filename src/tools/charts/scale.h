/* Mapping values to positions along an axis, and choosing its ticks. */
#ifndef CHARTS_SCALE_H
#define CHARTS_SCALE_H

#include "charts/chart.h"
#include "charts/number.h"

enum {
    SCALE_MOST_TICKS = 16
};

/* The values that an axis must show. Zero bytes are an empty extent. */
typedef struct {
    double least_positive, most;
    bool has_zero;
} scale_extent;

typedef struct {
    bool logarithmic, nanoseconds;
    bool cut; /* Some values lie below `min`. */
    double min, max;
    double from, to; /* The positions of `min` and `max`. */
    double ticks[SCALE_MOST_TICKS];
    size_t tick_count;
} scale;

void scale_include(scale_extent *extent, double value);

/* An axis with round ticks that holds the extent and the axis's rules. */
scale scale_fit(const report_axis *axis, scale_extent extent, double from, double to);

/* A value beyond either end goes to that end: on a logarithmic axis, 0 does. */
double scale_position(const scale *axis, double value);

report_digits scale_value_text(const scale *axis, double value);

/* Like scale_value_text(), without trailing zeros, and with "≤" at a cut end. */
report_digits scale_tick_text(const scale *axis, double value);

#endif
