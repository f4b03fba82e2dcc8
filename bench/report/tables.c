#include "tables.h"

#include "fields.h"
#include "figures.h"
#include "findings.h"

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
        report_table_cell(table, "%s cut", rate.text);
    else if (result->lacked_cpus)
        report_table_cell(table, "%s busy", rate.text);
    else if (run_sample_count(result) < 2 && spread == 0)
        report_table_cell(table, "%s", rate.text);
    else if (spread < 99.5)
        report_table_cell(table, "%s %s±%.0f%%", rate.text, spread < 9.5 ? " " : "", spread);
    else
        report_table_cell(table, "%s >99%%", rate.text);
}

static void add_thread_columns(report_table *table, tables_span span, report_align align)
{
    report_table_column(table, REPORT_LEFT, "%s", "");
    for (size_t i = 0; i < span.count; i++)
        report_table_column(table, align, "%ld thread%s", span.scenarios[i].threads,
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
    add_thread_columns(&table, span, REPORT_RIGHT);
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

const char tables_signs[] = "+ faster, = equal, - slower, ? inconclusive";
const char tables_remarks[] =
    "Beside a ratio, (starves) marks a win by starving threads, (it starves) such a win by the "
    "rival, (flips) a verdict that changes with the hand-off time, and (busy) trials that lacked "
    "their CPUs.";

void tables_mark_verdict(report_table *table, speed_verdict verdict)
{
    static const report_mark marks[VERDICT_COUNT] = {
        [VERDICT_FASTER] = REPORT_GOOD, [VERDICT_SLOWER] = REPORT_BAD};
    report_table_mark(table, marks[verdict]);
}

static void add_ratio_cell(report_table *table, const run_result *result, const run_result *rival)
{
    static const char signs[VERDICT_COUNT] = {[VERDICT_INCONCLUSIVE] = '?',
                                              [VERDICT_EQUAL] = '=',
                                              [VERDICT_FASTER] = '+',
                                              [VERDICT_SLOWER] = '-'};
    if (!rival) {
        report_table_cell(table, "%s", "");
        return;
    }
    verdict_contrast contrast = verdict_within_run(result, rival);
    report_table_cell(table, "%s %c %s%s", report_ratio(contrast.speed.ratio).text,
                      signs[contrast.speed.verdict], rival->name, verdict_remark(contrast));
    tables_mark_verdict(table, contrast.speed.verdict);
}

static void add_ratio_row(report_table *table, tables_span span, const char *name,
                          ranking_rivalry kind)
{
    bool has_rival = false;
    for (size_t i = 0; i < span.count; i++)
        has_rival |=
            ranking_rival(&span.scenarios[i], run_find(&span.scenarios[i], name), kind) != NULL;
    if (!has_rival)
        return;
    report_table_cell(table, "%s", name);
    for (size_t i = 0; i < span.count; i++) {
        const run_result *result = run_find(&span.scenarios[i], name);
        add_ratio_cell(table, result, ranking_rival(&span.scenarios[i], result, kind));
    }
}

report_table tables_ratios(tables_span span, ranking_rivalry kind)
{
    report_table table = {0};
    add_thread_columns(&table, span, REPORT_LEFT);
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

/* A fair loss comes before one to a peer that starves threads. */
static int worst_first(const void *first, const void *second)
{
    const verdict_contrast *a = &((const findings_case *)first)->contrast;
    const verdict_contrast *b = &((const findings_case *)second)->contrast;
    if (a->starves != b->starves)
        return a->starves - b->starves;
    return (fmax(a->speed.ratio, 0) > fmax(b->speed.ratio, 0)) -
           (fmax(a->speed.ratio, 0) < fmax(b->speed.ratio, 0));
}

report_table tables_losses(const bench_run *run, size_t most)
{
    report_table table = {0};
    report_table_column(&table, REPORT_LEFT, "plsync");
    report_table_column(&table, REPORT_LEFT, "against");
    report_table_column(&table, REPORT_RIGHT, "threads");
    report_table_column(&table, REPORT_PROSE, "load");
    size_t count = 0;
    findings_case *cases = findings_cases(run, &count);
    qsort(cases, count, sizeof *cases, worst_first);
    for (const findings_case *c = cases; c < cases + count && most > 0; c++) {
        if (c->contrast.speed.verdict != VERDICT_SLOWER)
            continue;
        most--;
        report_table_cell(&table, "%s", c->ours->name);
        report_table_cell(&table, "%s %s%s", report_ratio(c->contrast.speed.ratio).text,
                          c->peer->name, verdict_remark(c->contrast));
        report_table_cell(&table, "%ld", c->ours->threads);
        report_table_cell(&table, "%s", run->loads[c->ours->load].title);
    }
    free(cases);
    return table;
}
