#include "charts.h"

#include "charts/chart.h"
#include "fields.h"
#include "figures.h"
#include "findings.h"
#include "ranking.h"

#include <math.h>
#include <stdlib.h>

/* Fills a row from a result. False leaves the row out. `row->parts` is freed afterwards. */
typedef bool row_filler(report_row *row, const run_result *result);

typedef struct {
    const char *subject; /* The title, before the thread count. */
    row_filler *fill;
    void (*draw)(FILE *out, const report_row_chart *chart);
    report_row_chart chart;
} scenario_chart;

static void draw(FILE *out, const bench_run *run, const run_scenario *scenario, scenario_chart kind)
{
    ranking_list ranking = ranking_of(scenario);
    report_row *rows = cli_alloc(ranking.count, sizeof *rows);
    size_t count = 0;
    for (size_t i = 0; i < ranking.count; i++) {
        const run_result *result = &ranking.results[i];
        rows[count] = (report_row){.name = result->name, .hollow = result->origin == RUN_PEER};
        count += kind.fill(&rows[count], result);
    }
    char *threads = findings_threads(run, scenario->threads);
    char *title = cli_format("%s with %s", kind.subject, threads);
    kind.chart.title = title;
    kind.chart.rows = rows;
    kind.chart.row_count = count;
    kind.draw(out, &kind.chart);
    for (size_t i = 0; i < count; i++)
        free((void *)rows[i].parts);
    free(title);
    free(threads);
    free(rows);
    free(ranking.results);
}

static bool fill_throughput(report_row *row, const run_result *result)
{
    row->value = result->rate;
    row->low = result->low;
    row->high = result->high;
    return true;
}

void charts_throughput(FILE *out, const bench_run *run, const run_scenario *scenario)
{
    report_axis axis = {"Operations a second; higher is better. Hollow bars are peers, and "
                        "whiskers show the spread.",
                        .scale = REPORT_LINEAR};
    draw(out, run, scenario,
         (scenario_chart){"Throughput", fill_throughput, report_bars, {.axis = axis}});
}

static bool fill_cost(report_row *row, const run_result *result)
{
    if (!(result->rate > 0))
        return false;
    row->value = (double)CLI_SECOND / result->rate;
    row->low = (double)CLI_SECOND / result->high;
    row->high = result->low > 0 ? (double)CLI_SECOND / result->low : NAN;
    return true;
}

void charts_cost(FILE *out, const bench_run *run, const run_scenario *scenario)
{
    const report_rule limits[] = {
        {"one atomic instruction", field_number(run->limits, "atomic_ns")},
        {"one hand-off between CPUs", field_number(run->limits, "handoff_ns")},
    };
    report_axis axis = {"Time from one operation to the next, its work included; lower is better",
                        .nanoseconds = true, .rules = limits,
                        .rule_count = scenario->threads > 1 ? 2 : 1};
    draw(out, run, scenario,
         (scenario_chart){"Time per operation", fill_cost, report_bars, {.axis = axis}});
}

static bool fill_latency(report_row *row, const run_result *result)
{
    if (isnan(figure_value(result, FIGURE_P50)))
        return false;
    row->part_count = FIGURE_WORST - FIGURE_P50 + 1;
    double *parts = cli_alloc(row->part_count, sizeof *parts);
    for (figure_id id = FIGURE_P50; id <= FIGURE_WORST; id++)
        parts[id - FIGURE_P50] = figure_value(result, id);
    row->parts = parts;
    return true;
}

void charts_latency(FILE *out, const bench_run *run, const run_scenario *scenario)
{
    static const char *const names[] = {"median", "99th percentile", "99.9th", "worst", NULL};
    report_axis axis = {"Wait to get in; lower is better", REPORT_LOG, .nanoseconds = true};
    draw(out, run, scenario,
         (scenario_chart){
             "Latency", fill_latency, report_dots, {.axis = axis, .part_names = names}});
}

static int larger_first(const void *a, const void *b)
{
    return (*(const double *)a < *(const double *)b) - (*(const double *)a > *(const double *)b);
}

static bool fill_fairness(report_row *row, const run_result *result)
{
    if (json_array_size(json_object_get(result->source, "per_thread_ops")) < 2)
        return false;
    double *counts = field_numbers(result->source, "per_thread_ops", &row->part_count);
    qsort(counts, row->part_count, sizeof *counts, larger_first);
    row->parts = counts;
    row->value = figure_value(result, FIGURE_FAIRNESS);
    return true;
}

void charts_fairness(FILE *out, const bench_run *run, const run_scenario *scenario)
{
    report_axis axis = {.label = "Each segment is one thread's share, busiest first. Jain's "
                                 "index, on the right, is 1 when all are equal."};
    draw(out, run, scenario,
         (scenario_chart){"Fairness", fill_fairness, report_shares, {.axis = axis}});
}

static void draw_trade_off(FILE *out, const char *threads, ranking_list ranking, figure_id cost,
                           const char *name)
{
    report_spot *spots = cli_alloc(ranking.count, sizeof *spots);
    for (size_t i = 0; i < ranking.count; i++) {
        const run_result *result = &ranking.results[i];
        spots[i] = (report_spot){result->name, figure_value(result, cost), result->rate,
                                 result->origin == RUN_PEER};
    }
    char *title = cli_format("Throughput against %s with %s", name, threads);
    report_scatter(out, &(report_scatter_chart){
                            .title = title,
                            .subtitle = "Up and to the left is better. Hollow markers are peers.",
                            .x = {name, .nanoseconds = true},
                            .y = {.label = "Operations a second"},
                            .spots = spots,
                            .count = ranking.count});
    free(title);
    free(spots);
}

void charts_trade_offs(FILE *out, const bench_run *run, const run_scenario *scenario)
{
    ranking_list ranking = ranking_of(scenario);
    char *threads = findings_threads(run, scenario->threads);
    draw_trade_off(out, threads, ranking, FIGURE_P999, "the 99.9th percentile wait");
    draw_trade_off(out, threads, ranking, FIGURE_CPU_TIME, "CPU time per operation");
    free(threads);
    free(ranking.results);
}
