#include "outputs.h"

#include "charts.h"
#include "charts/page.h"
#include "fields.h"
#include "findings.h"
#include "tables.h"
#include "tour.h"

#include <stdlib.h>

/* The files under assets/, embedded at build time. */
extern const char *const asset_method_html[];
extern const char *const asset_verdicts_html[];

static void write_owned(FILE *out, report_tone tone, char *text)
{
    if (text)
        report_paragraph(out, tone, "%s", text);
    free(text);
}

static void write_warnings(FILE *out, cli_strings *sentences)
{
    for (size_t i = 0; i < sentences->count; i++)
        report_paragraph(out, REPORT_WARNING, "%s", sentences->items[i]);
    cli_strings_free(sentences);
}

static void write_regimes(FILE *out, const bench_run *run, const run_load *load)
{
    cli_strings sentences = {0};
    for (ranking_regime regime = 0; regime < RANKING_REGIMES; regime++) {
        const run_scenario *scenario = ranking_scenario(run, load, regime);
        char *sentence = scenario ? findings_sentence(run, scenario) : NULL;
        if (sentence)
            cli_strings_add(&sentences, sentence);
        free(sentence);
    }
    report_list(out, &sentences);
    cli_strings_free(&sentences);
}

static void write_cautions(FILE *out, const bench_run *run)
{
    cli_strings sentences = {0};
    findings_failures(run, &sentences);
    findings_cautions(run, &sentences);
    write_warnings(out, &sentences);
}

/* The answer, and one chart. */
static void write_opening(FILE *out, const bench_run *run)
{
    if (tour_is_whole(run->document)) {
        report_paragraph(out, REPORT_LEAD, "What to use on this machine");
        report_table table = tour_table(run);
        report_table_html(out, &table);
        report_paragraph(out, REPORT_ASIDE,
                         "Ratios are of throughput. The tail is the 99.9th percentile wait.");
        write_cautions(out, run);
        tour_chart(out, run);
        return;
    }
    const run_scenario *focus = run->load_count ? ranking_focus(run, run->loads) : NULL;
    char *sentence = focus ? findings_sentence(run, focus) : NULL;
    report_paragraph(out, REPORT_LEAD, "%s",
                     sentence ? sentence
                     : focus  ? "Nothing has a score."
                              : "Nothing was measured.");
    free(sentence);
    if (focus)
        report_paragraph(out, REPORT_ASIDE, "That is for the workload %s.", run->loads[0].title);
    write_cautions(out, run);
    if (focus)
        charts_throughput(out, run, focus);
}

static void write_against_peers(FILE *out, const bench_run *run)
{
    write_owned(out, REPORT_BODY, findings_against_peers(run));
    report_paragraph(out, REPORT_ASIDE, "%s", tables_remarks);
    report_table losses = tables_losses(run, SIZE_MAX);
    cli_strings flips = {0};
    findings_flips(run, SIZE_MAX, &flips);
    if (losses.count > losses.columns) {
        report_fold_begin(out, "Where plsync loses");
        report_table_html(out, &losses);
        report_fold_end(out);
    }
    report_table_html(out, &losses);
    if (flips.count > 0) {
        report_fold_begin(out, "Verdicts that flip with the hand-off time");
        report_list(out, &flips);
        report_fold_end(out);
    }
    cli_strings_free(&flips);
}

static void write_ratios(FILE *out, const run_load *load)
{
    for (ranking_rivalry kind = RANKING_PEER; kind <= RANKING_VARIANT; kind++) {
        report_table table =
            tables_ratios((tables_span){load, load->scenarios, load->scenario_count}, kind);
        if (table.count > table.columns) {
            report_heading(out, 3, "%s", tables_ratio_heading(kind));
            report_paragraph(out, REPORT_ASIDE, "%s.", tables_signs);
        }
        report_table_html(out, &table);
    }
}

static void write_waiting(FILE *out, const bench_run *run, const run_scenario *scenario)
{
    charts_trade_offs(out, run, scenario);
    charts_latency(out, run, scenario);
    charts_fairness(out, run, scenario);
}

static void write_figures(FILE *out, const run_load *load)
{
    report_fold_begin(out, "Every figure");
    for (size_t i = 0; i < load->scenario_count; i++) {
        report_table table = tables_details(&load->scenarios[i]);
        report_table_html(out, &table);
    }
    report_fold_end(out);
}

static void write_load(FILE *out, const bench_run *run, const run_load *load)
{
    const run_scenario *focus = ranking_focus(run, load);
    const run_scenario *oversubscribed = ranking_scenario(run, load, RANKING_OVERSUBSCRIBED);
    const char *summary =
        field_text(json_object_get(run->document, "workloads"), load->workload, NULL);
    if (summary)
        report_paragraph(out, REPORT_ASIDE, "%s", summary);
    write_regimes(out, run, load);
    write_ratios(out, load);
    charts_throughput(out, run, focus);
    if (load->scenario_count > 1)
        charts_scaling(out, run, load);
    write_waiting(out, run, focus);
    if (oversubscribed && oversubscribed != focus) {
        report_fold_begin(out, "With more threads than CPUs");
        charts_throughput(out, run, oversubscribed);
        write_waiting(out, run, oversubscribed);
        report_fold_end(out);
    }
    write_figures(out, load);
}

static void add_setting(report_table *table, const char *name, const json_t *value)
{
    if (!value || json_is_null(value))
        return;
    char *text = field_to_text(value);
    report_table_cell(table, "%s", name);
    report_table_mark(table, REPORT_STRONG);
    report_table_cell(table, "%s", text);
    free(text);
}

static void write_method(FILE *out, const bench_run *run)
{
    static const char *const keys[] = {"command",  "date",    "elapsed_seconds",
                                       "compiler", "backend", "plsync_version"};
    char *repetitions = findings_repetitions(run);
    report_paragraph(out, REPORT_BODY, "Each figure of this run rests on %s.", repetitions);
    free(repetitions);
    report_markup(out, asset_method_html);
    report_markup(out, asset_verdicts_html);
    report_table table = {0};
    report_table_column(&table, REPORT_LEFT, "%s", "");
    report_table_column(&table, REPORT_PROSE, "%s", "");
    for (size_t i = 0; i < CLI_COUNT(keys); i++)
        add_setting(&table, keys[i], json_object_get(run->document, keys[i]));
    const char *key = NULL;
    const json_t *value = NULL;
    FIELD_FOREACH(json_object_get(run->document, "settings"), key, value) {
        add_setting(&table, key, value);
    }
    report_table_html(out, &table);
}

/* A list of contents, and then a folded section for each load, the machine and the method. */
static void write_sections(FILE *out, const bench_run *run)
{
    cli_strings titles = {0}, notes = {0};
    for (size_t i = 0; i < run->load_count; i++) {
        const run_scenario *focus = ranking_focus(run, &run->loads[i]);
        char *brief = findings_brief(focus);
        cli_strings_add(&titles, run->loads[i].title);
        cli_strings_addf(&notes, "fastest with %ld thread%s: %s", focus->threads,
                         plural(focus->threads), brief);
        free(brief);
    }
    cli_strings_add(&titles, "The machine and its limits");
    cli_strings_add(&titles, "Method");
    report_contents(out, &titles, &notes);
    for (size_t i = 0; i < titles.count; i++) {
        report_section_begin(out, i, titles.items[i]);
        if (i < run->load_count)
            write_load(out, run, &run->loads[i]);
        else
            (i == run->load_count ? html_write_machine : write_method)(out, run);
        report_section_end(out);
    }
    cli_strings_free(&titles);
    cli_strings_free(&notes);
}

void html_write_run(FILE *out, const bench_run *run)
{
    char *machine = findings_machine(run);
    char *title = cli_format("Locks on %s", machine);
    const char *date = field_text(run->document, "date", "");
    char *subtitle = cli_format("Measured by plsync-bench%s%.10s", *date ? " on " : "", date);
    report_page_begin(out, title, subtitle);
    write_opening(out, run);
    write_against_peers(out, run);
    write_sections(out, run);
    report_page_end(out);
    free(subtitle);
    free(title);
    free(machine);
}

static void write_compared_load(FILE *out, const comparison *c, size_t load)
{
    report_table all = comparison_table(c, load, true);
    report_table changed = comparison_table(c, load, false);
    bool any = all.count > all.columns;
    if (any)
        report_heading(out, 2, "%s", c->after->loads[load].title);
    if (any && changed.count == changed.columns)
        report_paragraph(out, REPORT_BODY, "Every case is equal.");
    report_table_html(out, &changed);
    if (any)
        report_fold_begin(out, "Every case");
    report_table_html(out, &all);
    if (any)
        report_fold_end(out);
}

void html_write_comparison(FILE *out, const comparison *c)
{
    report_page_begin(out, "Two runs compared", "Operations a second, measured by plsync-bench");
    write_owned(out, REPORT_LEAD, comparison_summary(c));
    report_table runs = comparison_runs_table(c);
    report_table_html(out, &runs);
    cli_strings cautions = {0};
    comparison_cautions(c, &cautions);
    report_list(out, &cautions);
    cli_strings_free(&cautions);
    for (size_t i = 0; i < c->after->load_count; i++)
        write_compared_load(out, c, i);
    report_heading(out, 2, "Method");
    report_markup(out, asset_verdicts_html);
    report_page_end(out);
}
