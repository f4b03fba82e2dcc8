#include "charts/scale.h"

#include <math.h>
#include <string.h>

#define LOGARITHMIC_SPAN 30
/* Keeps the arithmetic below finite, whatever a saved file holds. */
#define FARTHEST 1e30

void scale_include(scale_extent *extent, double value)
{
    extent->has_zero = extent->has_zero || value == 0;
    if (!(value > 0))
        return;
    value = fmin(fmax(value, 1 / FARTHEST), FARTHEST);
    extent->most = fmax(extent->most, value);
    if (extent->least_positive == 0 || value < extent->least_positive)
        extent->least_positive = value;
}

/* The least of 1, 2 or 5 times a power of ten that reaches `value`. */
static double round_up(double value)
{
    double power = pow(10, floor(log10(value)));
    double digit = value / power;
    return power * (digit <= 1 ? 1 : digit <= 2 ? 2 : digit <= 5 ? 5 : 10);
}

static double round_down(double value)
{
    return 1 / round_up(1 / value);
}

static void add_tick(scale *axis, double value)
{
    bool inside = value >= axis->min * 0.999 && value <= axis->max * 1.001;
    if (inside && axis->tick_count < SCALE_MOST_TICKS)
        axis->ticks[axis->tick_count++] = value;
}

static void fit_linear(scale *axis, scale_extent extent, int intervals)
{
    double step = round_up(extent.most / intervals);
    int steps = (int)ceil(extent.most / step);
    axis->max = step * steps;
    for (int i = 0; i <= steps; i++)
        add_tick(axis, step * i);
}

static void fit_logarithmic(scale *axis, scale_extent extent, int intervals, int most_decades)
{
    /* The margin leaves the least bar some length. */
    axis->min = round_down(extent.least_positive * 0.9);
    axis->max = round_up(extent.most);
    double lowest = pow(10, floor(log10(extent.most)) - most_decades);
    bool too_wide = most_decades > 0 && extent.least_positive < lowest;
    axis->cut = too_wide || extent.has_zero;
    if (axis->cut) /* The end must be a tick, to carry the sign. */
        axis->min = too_wide ? lowest : pow(10, floor(log10(axis->min)));
    double decades = log10(axis->max / axis->min);
    int stride = (int)ceil(decades / (intervals + 2));
    bool subdivide = decades * 3 <= intervals + 2 || decades < 1.5;
    int first = (int)floor(log10(axis->min) + 0.001);
    for (int exponent = first; exponent <= log10(axis->max) + 0.001; exponent++) {
        if ((exponent - first) % stride == 0)
            add_tick(axis, pow(10, exponent));
        if (subdivide) {
            add_tick(axis, 2 * pow(10, exponent));
            add_tick(axis, 5 * pow(10, exponent));
        }
    }
}

scale scale_fit(const report_axis *axis, scale_extent extent, double from, double to)
{
    for (size_t i = 0; i < axis->rule_count; i++)
        scale_include(&extent, axis->rules[i].value);
    if (extent.most == 0)
        scale_include(&extent, 1);
    scale result = {.nanoseconds = axis->nanoseconds, .from = from, .to = to};
    result.logarithmic =
        axis->scale == REPORT_LOG ||
        (axis->scale == REPORT_AUTO && extent.most > LOGARITHMIC_SPAN * extent.least_positive);
    int intervals = fabs(to - from) < 200 ? 4 : 7;
    if (result.logarithmic)
        fit_logarithmic(&result, extent, intervals, axis->most_decades);
    else
        fit_linear(&result, extent, intervals);
    return result;
}

double scale_position(const scale *axis, double value)
{
    value = fmin(fmax(value, axis->min), axis->max);
    double share = 0.5;
    if (axis->max > axis->min)
        share = axis->logarithmic ? log(value / axis->min) / log(axis->max / axis->min)
                                  : (value - axis->min) / (axis->max - axis->min);
    return axis->from + share * (axis->to - axis->from);
}

report_digits scale_value_text(const scale *axis, double value)
{
    return axis->nanoseconds ? report_nanoseconds(value) : report_number(value);
}

report_digits scale_tick_text(const scale *axis, double value)
{
    report_digits digits = scale_value_text(axis, value);
    const char *suffix = digits.text + strspn(digits.text, "0123456789.");
    const char *end = suffix;
    if (strchr(digits.text, '.')) {
        while (end[-1] == '0')
            end--;
        end -= end[-1] == '.';
    }
    report_digits tick;
    snprintf(tick.text, sizeof tick.text, "%s%.*s%s", axis->cut && value <= axis->min ? "≤" : "",
             (int)(end - digits.text), digits.text, suffix);
    return tick;
}
