#include "charts/chart.h"
#include "charts/page.h"
#include "sim/output.h"
#include "sim/tables.h"

#include <math.h>
#include <stdlib.h>

static const char *axis_label(sim_figure_t figure, bool barriers)
{
    if (sim_figure_names[figure].nanoseconds)
        return "simulated time";
    if (figure == SIM_THROUGHPUT)
        return barriers ? "rounds a simulated second" : "acquisitions a simulated second";
    if (figure == SIM_FAIRNESS)
        return "Jain's index (1 is equal shares)";
    return barriers ? "per round" : "per acquisition";
}

static report_axis axis_of(sim_figure_t figure, bool barriers)
{
    return (report_axis){.label = axis_label(figure, barriers),
                         .scale = figure == SIM_FAIRNESS ? REPORT_LINEAR : REPORT_AUTO,
                         .nanoseconds = sim_figure_names[figure].nanoseconds};
}

static bool has_one_core_count(const sim_results_t *results)
{
    for (size_t i = 1; i < results->count; i++)
        if (results->items[i].cores != results->items[0].cores)
            return false;
    return true;
}

static void chart_bars(FILE *out, const sim_results_t *results, bool barriers, sim_figure_t figure)
{
    report_row *rows = cli_alloc(results->count, sizeof *rows);
    char *title = cli_format("%s, simulated", sim_figure_names[figure].title);
    report_row_chart chart = {.title = title, .axis = axis_of(figure, barriers), .rows = rows};

    for (size_t i = 0; i < results->count; i++)
        if ((results->items[i].kind == SIM_BARRIER) == barriers)
            rows[chart.row_count++] = (report_row){.name = results->items[i].name,
                                                   .value = results->items[i].figures[figure]};
    report_bars(out, &chart);
    free(title);
    free(rows);
}

static void chart_lines(FILE *out, const sim_results_t *results, bool barriers, sim_figure_t figure)
{
    report_point *points = cli_alloc(results->count, sizeof *points);
    report_series *series = cli_alloc(results->count, sizeof *series);
    report_line_chart chart = {
        .title = sim_figure_names[figure].title,
        .subtitle = "Simulated",
        .x_label = "cores",
        .y = axis_of(figure, barriers),
        .series = series,
    };

    for (size_t i = 0; i < results->count; i++) {
        const sim_result_t *result = &results->items[i];
        if ((result->kind == SIM_BARRIER) != barriers)
            continue;
        if (chart.series_count == 0 || series[chart.series_count - 1].name != result->name)
            series[chart.series_count++] = (report_series){result->name, &points[i], 0, false};
        points[i] = (report_point){.x = result->cores, .y = result->figures[figure]};
        series[chart.series_count - 1].count++;
    }
    report_lines(out, &chart);
    free(series);
    free(points);
}

/* Names the cheapest and the dearest subject at the most cores. */
static void print_finding(FILE *out, const sim_results_t *results, bool barriers)
{
    unsigned cores = results->items[results->count - 1].cores;
    const sim_result_t *least = NULL;
    const sim_result_t *most = NULL;

    for (size_t i = 0; i < results->count; i++) {
        const sim_result_t *result = &results->items[i];
        double cost = result->figures[SIM_TRANSACTIONS];
        if ((result->kind == SIM_BARRIER) != barriers || result->cores != cores || isnan(cost))
            continue;
        if (least == NULL || cost < least->figures[SIM_TRANSACTIONS])
            least = result;
        if (most == NULL || cost > most->figures[SIM_TRANSACTIONS])
            most = result;
    }
    if (least != NULL && least != most)
        report_paragraph(out, REPORT_LEAD,
                         "At %u cores, %s costs from %.1f transactions (%s) to %.1f (%s).", cores,
                         barriers ? "a round" : "an acquisition", least->figures[SIM_TRANSACTIONS],
                         least->name, most->figures[SIM_TRANSACTIONS], most->name);
}

static void print_kind(FILE *out, const sim_setup_t *setup, const sim_results_t *results,
                       bool barriers)
{
    if (!sim_has_kind(results, barriers))
        return;
    report_heading(out, 2, "%s", barriers ? "Barriers" : "Locks");
    print_finding(out, results, barriers);
    if (!barriers && !setup->load.once)
        report_paragraph(out, REPORT_ASIDE,
                         "Read traffic and throughput together with fairness: a lock is cheapest "
                         "when one core keeps it.");
    for (sim_figure_t figure = 0; figure < SIM_FIGURE_COUNT && !setup->trace; figure++)
        if (sim_shows_figure(setup, barriers, figure))
            (has_one_core_count(results) ? chart_bars : chart_lines)(out, results, barriers,
                                                                     figure);
    report_table table = sim_figure_table(setup, results, barriers);
    report_heading(out, 3, "Figures, with counts per %s", barriers ? "round" : "acquisition");
    report_table_html(out, &table);
}

static void print_run(FILE *out, const sim_setup_t *setup, const sim_result_t *result)
{
    char *run = sim_describe_run(result);

    if (result->status != SIM_OK)
        report_paragraph(out, REPORT_WARNING, "%s: %s", run, result->fault);
    if (setup->trace) {
        report_table table = sim_trace_table(setup, result);
        report_heading(out, 2, "%s", run);
        report_paragraph(out, REPORT_ASIDE, "%s%s", sim_trace_legend(&setup->load),
                         result->rows_cut ? " Only the first steps are shown." : "");
        report_table_html(out, &table);
    }
    free(run);
}

void sim_print_html(FILE *out, const sim_setup_t *setup, const sim_results_t *results)
{
    char *machine = sim_describe_machine(&setup->machine);
    char *load = sim_describe_load(&setup->load, results);

    report_page_begin(out, "Simulated coherence traffic", "plsync-sim");
    report_paragraph(out, REPORT_WARNING, "These figures are simulated, not measured on hardware.");
    report_paragraph(out, REPORT_BODY, "Machine: %s.", machine);
    report_paragraph(out, REPORT_BODY, "Load: %s.", load);
    for (size_t i = 0; i < results->count; i++)
        print_run(out, setup, &results->items[i]);
    print_kind(out, setup, results, false);
    print_kind(out, setup, results, true);
    report_page_end(out);
    free(load);
    free(machine);
}
