#include "figures.h"

#include "fields.h"

#include <math.h>

static report_digits two_decimals(double value)
{
    report_digits digits = report_number(value);
    if (value < 10)
        snprintf(digits.text, sizeof digits.text, "%.2f", value);
    return digits;
}

const figure figures[FIGURE_COUNT] = {
    [FIGURE_P50] = {"wait p50", "latency_p50_ns", "latency_ns", "p50", report_nanoseconds},
    [FIGURE_P99] = {"p99", "latency_p99_ns", "latency_ns", "p99", report_nanoseconds},
    [FIGURE_P999] = {"p99.9", "latency_p999_ns", "latency_ns", "p999", report_nanoseconds},
    [FIGURE_WORST] = {"worst", "latency_max_ns", "latency_ns", "max", report_nanoseconds},
    [FIGURE_FAIRNESS] = {"Jain", "jain_index", NULL, "jain_index", two_decimals},
    [FIGURE_CPU_TIME] = {"CPU/op", "cpu_ns_per_op", NULL, "cpu_ns_per_op", report_nanoseconds},
    [FIGURE_CPUS_BUSY] = {"CPUs", "cpus_busy", NULL, "cpus_busy", two_decimals},
    [FIGURE_SWITCHES] = {"switches/op", "context_switches_per_op", NULL, "context_switches_per_op",
                         report_number},
    [FIGURE_MISSES] = {"misses/op", "cache_misses_per_op", NULL, "cache_misses_per_op",
                       report_number},
};

double figure_value(const run_result *result, figure_id id)
{
    if (!result || !result->scored)
        return NAN;
    const char *parent = figures[id].parent;
    return field_number(parent ? json_object_get(result->source, parent) : result->source,
                        figures[id].key);
}

bool figure_is_known(const run_scenario *scenario, figure_id id)
{
    for (size_t i = 0; i < scenario->count; i++)
        if (!isnan(figure_value(&scenario->results[i], id)))
            return true;
    return false;
}
