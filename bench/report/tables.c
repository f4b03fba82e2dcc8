#include "tables.h"

#include "fields.h"
#include "figures.h"
#include "findings.h"
#include "noise.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define MOST_OWN_FIGURES 8

void tables_rate_cell(report_table *table, const run_result *result)
{
    if (!result || !result->scored) {
        report_table_cell(table, "%s", result ? result->status : "");
        report_table_mark(table, result && result->failed ? REPORT_BAD : REPORT_PLAIN);
        return;
    }
    report_digits rate = report_number(result->rate);
    double spread = result->high > 0 ? 50 * (result->high - result->low) / result->rate : 0;
    if (strcmp(result->status, "collapsed") == 0)
        report_table_cell(table, "%s  cut", rate.text);
    else if (noise_sample_count(result) < 2 && spread == 0)
        report_table_cell(table, "%s", rate.text);
    else if (spread < 99.5)
        report_table_cell(table, "%s %s±%.0f%%", rate.text, spread < 9.5 ? " " : "", spread);
    else
        report_table_cell(table, "%s >99%%", rate.text);
}

static void add_thread_columns(report_table *table, tables_span span)
{
    report_table_column(table, REPORT_LEFT, "%s", "");
    for (size_t i = 0; i < span.count; i++)
        report_table_column(table, REPORT_RIGHT, "%ld thread%s", span.scenarios[i].threads,
                            plural(span.scenarios[i].threads));
}

static void add_figure_cell(report_table *table, const run_result *result, figure_id id)
{
    report_table_cell(table, "%s", figures[id].format(figure_value(result, id)).text);
}

report_table tables_throughput(tables_span span, const run_scenario *focus)
{
    static const figure_id brief[] = {FIGURE_P99, FIGURE_FAIRNESS, FIGURE_CPUS_BUSY};
    bool shown[CLI_COUNT(brief)];
    report_table table = {0};
    add_thread_columns(&table, span);
    for (size_t i = 0; i < CLI_COUNT(brief); i++) {
        shown[i] = focus && figure_is_known(focus, brief[i]);
        if (shown[i])
            report_table_column(&table, REPORT_RIGHT, "%s@%ld", figures[brief[i]].heading,
                                focus->threads);
    }
    for (size_t row = 0; row < span.load->contender_count; row++) {
        const char *name = span.load->contenders[row].name;
        report_table_cell(&table, "%s", name);
        for (size_t i = 0; i < span.count; i++)
            tables_rate_cell(&table, run_find(&span.scenarios[i], name));
        for (size_t i = 0; i < CLI_COUNT(brief); i++)
            if (shown[i])
                add_figure_cell(&table, run_find(focus, name), brief[i]);
    }
    return table;
}

static void add_ratio_cell(report_table *table, const run_result *result, const run_result *rival)
{
    static const char *const signs[] = {"-", "=", "+"};
    static const report_mark marks[] = {REPORT_BAD, REPORT_PLAIN, REPORT_GOOD};
    if (!rival) {
        report_table_cell(table, "%s", "");
        return;
    }
    noise_contrast contrast = noise_within_run(result, rival);
    report_table_cell(table, "%s %s",
                      isinf(contrast.ratio) ? "∞" : report_ratio(contrast.ratio).text,
                      signs[contrast.verdict - NOISE_SLOWER]);
    report_table_mark(table, marks[contrast.verdict - NOISE_SLOWER]);
}

static void add_ratio_row(report_table *table, tables_span span, const char *name,
                          ranking_rivalry kind)
{
    cli_strings rivals = {0};
    for (const run_scenario *scenario = span.scenarios; scenario < span.scenarios + span.count;
         scenario++) {
        const run_result *rival = ranking_rival(scenario, run_find(scenario, name), kind);
        if (rival && !cli_strings_contain(&rivals, rival->name))
            cli_strings_add(&rivals, rival->name);
    }
    if (rivals.count == 0)
        return;
    report_table_cell(table, "%s", name);
    for (const run_scenario *scenario = span.scenarios; scenario < span.scenarios + span.count;
         scenario++) {
        const run_result *result = run_find(scenario, name);
        add_ratio_cell(table, result, ranking_rival(scenario, result, kind));
    }
    char *names = cli_strings_join(&rivals, ", ", ", ");
    report_table_cell(table, "%s", names);
    free(names);
    cli_strings_free(&rivals);
}

report_table tables_ratios(tables_span span, ranking_rivalry kind)
{
    report_table table = {0};
    add_thread_columns(&table, span);
    report_table_column(&table, REPORT_PROSE, "against");
    for (size_t row = 0; row < span.load->contender_count; row++)
        add_ratio_row(&table, span, span.load->contenders[row].name, kind);
    return table;
}

const char *tables_ratio_heading(ranking_rivalry kind)
{
    static const char *const headings[] = {
        [RANKING_PEER] = "plsync over the fastest matching peer",
        [RANKING_PLSYNC] = "Your lock over the fastest of plsync's",
        [RANKING_VARIANT] = "What labels buy: its own labels over all labels competing",
    };
    return headings[kind];
}

/* The names of the figures that only this workload has. */
static cli_strings own_figures(const run_scenario *scenario)
{
    cli_strings keys = {0};
    for (size_t i = 0; i < scenario->count; i++) {
        const char *key = NULL;
        const json_t *value = NULL;
        FIELD_FOREACH(json_object_get(scenario->results[i].source, "figures"), key, value) {
            if (keys.count < MOST_OWN_FIGURES && !cli_strings_contain(&keys, key))
                cli_strings_add(&keys, key);
        }
    }
    return keys;
}

report_table tables_details(const run_scenario *scenario)
{
    report_table table = {0};
    cli_strings own = own_figures(scenario);
    bool shown[FIGURE_COUNT];
    report_table_column(&table, REPORT_LEFT, "%ld thread%s", scenario->threads,
                        plural(scenario->threads));
    report_table_column(&table, REPORT_RIGHT, "ops/s");
    for (figure_id id = 0; id < FIGURE_COUNT; id++) {
        shown[id] = figure_is_known(scenario, id);
        if (shown[id])
            report_table_column(&table, REPORT_RIGHT, "%s", figures[id].heading);
    }
    for (size_t i = 0; i < own.count; i++)
        report_table_column(&table, REPORT_RIGHT, "%s", own.items[i]);
    for (size_t row = 0; row < scenario->count; row++) {
        const run_result *result = &scenario->results[row];
        const json_t *values = result->scored ? json_object_get(result->source, "figures") : NULL;
        report_table_cell(&table, "%s", result->name);
        tables_rate_cell(&table, result);
        for (figure_id id = 0; id < FIGURE_COUNT; id++)
            if (shown[id])
                add_figure_cell(&table, result, id);
        for (size_t i = 0; i < own.count; i++)
            report_table_cell(&table, "%s", report_number(field_number(values, own.items[i])).text);
    }
    cli_strings_free(&own);
    return table;
}

report_table tables_losses(const bench_run *run)
{
    report_table table = {0};
    report_table_column(&table, REPORT_PROSE, "load");
    report_table_column(&table, REPORT_RIGHT, "threads");
    report_table_column(&table, REPORT_LEFT, "plsync");
    report_table_column(&table, REPORT_LEFT, "peer");
    report_table_column(&table, REPORT_RIGHT, "ratio");
    for (const run_scenario *scenario = run->scenarios;
         scenario < run->scenarios + run->scenario_count; scenario++)
        for (size_t i = 0; i < scenario->count; i++) {
            const run_result *result = &scenario->results[i];
            const run_result *peer = ranking_rival(scenario, result, RANKING_PEER);
            if (!peer || noise_within_run(result, peer).verdict != NOISE_SLOWER)
                continue;
            report_table_cell(&table, "%s", run->loads[result->load].title);
            report_table_cell(&table, "%ld", scenario->threads);
            report_table_cell(&table, "%s", result->name);
            report_table_cell(&table, "%s", peer->name);
            report_table_cell(&table, "%s",
                              report_ratio(noise_within_run(result, peer).ratio).text);
        }
    return table;
}

static void add_leader_cell(report_table *table, const run_scenario *scenario, long usual_threads)
{
    if (!scenario) {
        report_table_cell(table, "%s", "");
        return;
    }
    char *brief = findings_brief(scenario);
    if (scenario->threads == usual_threads)
        report_table_cell(table, "%s", brief);
    else
        report_table_cell(table, "%s (%ld threads)", brief, scenario->threads);
    free(brief);
}

report_table tables_leaders(const bench_run *run)
{
    report_table table = {0};
    long threads[RANKING_REGIMES] = {0};
    report_table_column(&table, REPORT_PROSE, "load");
    for (ranking_regime regime = 0; regime < RANKING_REGIMES; regime++) {
        for (size_t i = 0; i < run->load_count && !threads[regime]; i++) {
            const run_scenario *scenario = ranking_scenario(run, &run->loads[i], regime);
            threads[regime] = scenario ? scenario->threads : 0;
        }
        char *heading = findings_threads(run, threads[regime]);
        if (threads[regime])
            report_table_column(&table, REPORT_PROSE, "%s", heading);
        free(heading);
    }
    for (size_t i = 0; i < run->load_count; i++) {
        report_table_cell(&table, "%s", run->loads[i].title);
        report_table_mark(&table, REPORT_STRONG);
        for (ranking_regime regime = 0; regime < RANKING_REGIMES; regime++)
            if (threads[regime])
                add_leader_cell(&table, ranking_scenario(run, &run->loads[i], regime),
                                threads[regime]);
    }
    return table;
}
