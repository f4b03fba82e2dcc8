#include "charts.h"

#include "charts/chart.h"
#include "findings.h"
#include "ranking.h"

#include <math.h>
#include <stdlib.h>

/* A peer that collapses to a hundred operations a second would flatten every other curve. */
#define MOST_DECADES 4

/* A load's curves. Variants and contenders with no score at all are left out. */
typedef struct {
    report_series *series;
    run_result *owners; /* Of each series. */
    report_point *points;
    size_t count;
} curves;

static bool fill_points(const run_load *load, const char *name, report_point *points)
{
    bool any = false;
    for (size_t i = 0; i < load->scenario_count; i++) {
        const run_result *result = run_find(&load->scenarios[i], name);
        points[i] = (report_point){.x = (double)load->scenarios[i].threads, .y = NAN};
        if (!result || !result->scored)
            continue;
        points[i] = (report_point){points[i].x, result->rate, result->low, result->high};
        any = true;
    }
    return any;
}

static curves curves_make(const run_load *load)
{
    curves c = {
        .series = cli_alloc(load->contender_count, sizeof *c.series),
        .owners = cli_alloc(load->contender_count, sizeof *c.owners),
        .points = cli_alloc(load->contender_count * load->scenario_count, sizeof *c.points),
    };
    for (size_t i = 0; i < load->contender_count; i++) {
        const run_result *owner = &load->contenders[i];
        report_point *points = &c.points[c.count * load->scenario_count];
        if (owner->origin == RUN_VARIANT || !fill_points(load, owner->name, points))
            continue;
        c.owners[c.count] = *owner;
        c.series[c.count++] =
            (report_series){owner->name, points, load->scenario_count, owner->origin == RUN_PEER};
    }
    return c;
}

static void curves_free(curves *c)
{
    free(c->series);
    free(c->owners);
    free(c->points);
}

/* A panel for each of plsync's and the user's, with its peers; then one for each peer left. */
static size_t arrange_panels(const curves *c, report_panel *panels)
{
    size_t count = 0;
    bool *shown = cli_alloc(c->count, sizeof *shown);
    for (size_t i = 0; i < c->count; i++) {
        if (c->owners[i].origin == RUN_PEER)
            continue;
        report_panel *panel = &panels[count++];
        panel->series[panel->count++] = i;
        for (size_t peer = 0; peer < c->count && panel->count < REPORT_MOST_LINES; peer++)
            if (ranking_are_rivals(&c->owners[i], &c->owners[peer], RANKING_PEER)) {
                panel->series[panel->count++] = peer;
                shown[peer] = true;
            }
    }
    for (size_t i = 0; i < c->count; i++)
        if (c->owners[i].origin == RUN_PEER && !shown[i])
            panels[count++] = (report_panel){{i}, 1};
    free(shown);
    return count;
}

static report_line_chart chart_of(const bench_run *run, const curves *c)
{
    return (report_line_chart){
        .x_label = "threads",
        .y = {.label = "Operations a second", .most_decades = MOST_DECADES},
        .shade_after = (double)run->cpus,
        .shade_label = "more threads than CPUs",
        .series = c->series,
        .series_count = c->count,
    };
}

void charts_scaling(FILE *out, const bench_run *run, const run_load *load)
{
    curves c = curves_make(load);
    report_panel *panels = cli_alloc(c.count, sizeof *panels);
    report_line_chart chart = chart_of(run, &c);
    chart.title = "Throughput as threads are added";
    chart.subtitle = "Higher is better. Whiskers show the spread, and peers are dashed.";
    chart.panels = panels;
    chart.panel_count = arrange_panels(&c, panels);
    report_lines(out, &chart);
    free(panels);
    curves_free(&c);
}

void charts_scaling_file(FILE *out, const bench_run *run)
{
    static const run_load nothing;
    const run_load *load = run->load_count ? &run->loads[0] : &nothing;
    curves c = curves_make(load);
    if (c.count > REPORT_MOST_LINES)
        cli_message("the chart names the first %d of %zu contenders; choose others with --lock",
                    REPORT_MOST_LINES, c.count);
    char *machine = findings_machine(run);
    char *title = cli_format("Throughput: %s", load->title ? load->title : "nothing was measured");
    char *subtitle =
        cli_format("%s. Higher is better; whiskers show the spread; peers are dashed.", machine);
    report_line_chart chart = chart_of(run, &c);
    chart.title = title;
    chart.subtitle = subtitle;
    report_lines_file(out, &chart);
    free(subtitle);
    free(title);
    free(machine);
    curves_free(&c);
}
