#include "outputs.h"

#include "charts/number.h"
#include "fields.h"
#include "findings.h"
#include "tables.h"
#include "tour.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    PAGE_WIDTH = 100,
    MOST_COLUMNS = 6, /* Thread counts side by side. */
    MOST_RATIO_COLUMNS = 3,
    MOST_LOSSES = 12, /* In the summary, which has at most 50 lines. */
    MOST_FLIPS = 2,
    MOST_WITH_FIGURES = 4,  /* Up to here, the wait and fairness fit beside them. */
    LONGEST_COMPARISON = 60 /* Past this many cases, the equal ones are left out. */
};

/* Prints a paragraph, folded at blanks. */
CLI_PRINTF(2, 3) static void say(FILE *out, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *raw = cli_vformat(format, arguments);
    va_end(arguments);
    char *text = cli_printable(raw);
    size_t column = 0;
    char *rest = NULL;
    for (char *word = strtok_r(text, " ", &rest); word; word = strtok_r(NULL, " ", &rest)) {
        size_t width = cli_text_width(word);
        bool fold = column > 0 && column + 1 + width > PAGE_WIDTH;
        fprintf(out, "%s%s", fold ? "\n  " : column ? " " : "", word);
        column = (fold ? 2 : column + (column > 0)) + width;
    }
    fputc('\n', out);
    free(text);
    free(raw);
}

static void say_owned(FILE *out, char *text)
{
    if (text)
        say(out, "%s", text);
    free(text);
}

static void say_each(FILE *out, const char *prefix, cli_strings *sentences)
{
    for (size_t i = 0; i < sentences->count; i++)
        say(out, "%s%s", prefix, sentences->items[i]);
    cli_strings_free(sentences);
}

static void write_heading(FILE *out, const bench_run *run)
{
    char *machine = findings_machine(run);
    say(out, "%s; %s; backend %s", machine,
        field_text(run->document, "compiler", "unknown compiler"),
        field_text(run->document, "backend", "unknown"));
    free(machine);
    double atomic = field_number(run->limits, "atomic_ns");
    double handoff = field_number(run->limits, "handoff_ns");
    if (atomic > 0 && handoff > 0)
        say(out, "One atomic instruction takes %s, and a hand-off between CPUs %s.",
            report_nanoseconds(atomic).text, report_nanoseconds(handoff).text);
    else if (atomic > 0)
        say(out, "One atomic instruction takes %s.", report_nanoseconds(atomic).text);
}

/* The share of a load's thread counts, from `first`, that one table holds. */
static tables_span span_from(const run_load *load, size_t first, size_t columns)
{
    size_t tables = (load->scenario_count + columns - 1) / columns;
    size_t each = (load->scenario_count + tables - 1) / tables;
    size_t left = load->scenario_count - first;
    return (tables_span){load, load->scenarios + first, left < each ? left : each};
}

static void write_throughput(FILE *out, const bench_run *run, const run_load *load)
{
    const run_scenario *focus = ranking_focus(run, load);
    for (size_t first = 0; first < load->scenario_count;) {
        tables_span span = span_from(load, first, MOST_COLUMNS);
        bool room = span.count <= MOST_WITH_FIGURES && focus >= span.scenarios &&
                    focus < span.scenarios + span.count;
        report_table table = tables_throughput(span, room ? focus : NULL);
        fputs(first ? "\n" : "", out);
        report_table_text(out, &table);
        first += span.count;
    }
}

static void write_details(FILE *out, const run_load *load)
{
    for (size_t i = 0; i < load->scenario_count; i++) {
        report_table table = tables_details(&load->scenarios[i]);
        fputs(i ? "\n" : "", out);
        report_table_text(out, &table);
    }
}

static void write_ratios(FILE *out, const run_load *load, ranking_rivalry kind)
{
    for (size_t first = 0; first < load->scenario_count;) {
        tables_span span = span_from(load, first, MOST_RATIO_COLUMNS);
        report_table table = tables_ratios(span, kind);
        if (table.count > table.columns)
            fprintf(out, "\n%s (%s)\n", tables_ratio_heading(kind), tables_signs);
        report_table_text(out, &table);
        first += span.count;
    }
}

static void write_findings(FILE *out, const bench_run *run, const run_load *load)
{
    const char *gap = "\n";
    for (ranking_regime regime = 0; regime < RANKING_REGIMES; regime++) {
        const run_scenario *scenario = ranking_scenario(run, load, regime);
        char *sentence = scenario && scenario->count > 1 ? findings_sentence(run, scenario) : NULL;
        fputs(sentence ? gap : "", out);
        gap = sentence ? "" : gap;
        say_owned(out, sentence);
    }
}

static void write_load(FILE *out, const bench_run *run, const run_load *load, bool details)
{
    fputc('\n', out);
    say(out, "== %s: operations a second, median ± spread", load->title);
    if (details)
        write_details(out, load);
    else
        write_throughput(out, run, load);
    for (ranking_rivalry kind = RANKING_PEER; kind <= RANKING_VARIANT; kind++)
        write_ratios(out, load, kind);
    write_findings(out, run, load);
}

static void write_cautions(FILE *out, const bench_run *run, size_t most_flips)
{
    cli_strings sentences = {0};
    findings_cautions(run, &sentences);
    findings_flips(run, most_flips, &sentences);
    say_each(out, "Warning: ", &sentences);
    findings_failures(run, &sentences);
    say_each(out, "FAILED: ", &sentences);
}

static void write_tour(FILE *out, const bench_run *run, bool details)
{
    write_cautions(out, run, details ? SIZE_MAX : MOST_FLIPS);
    fputc('\n', out);
    report_table table = tour_table(run);
    report_table_text(out, &table);
    fputc('\n', out);
    say_owned(out, findings_against_peers(run));
    table = tables_losses(run, details ? SIZE_MAX : MOST_LOSSES);
    if (table.count > table.columns)
        fprintf(out, "\nWhere plsync loses%s\n", details ? "" : " most");
    report_table_text(out, &table);
}

void terminal_write_run(FILE *out, const bench_run *run, bool details)
{
    bool is_tour = tour_is_whole(run->document);
    write_heading(out, run);
    if (is_tour)
        write_tour(out, run, details);
    for (size_t i = 0; i < run->load_count && (details || !is_tour); i++)
        write_load(out, run, &run->loads[i], details);
    fputc('\n', out);
    char *repetitions = findings_repetitions(run);
    if (run->result_count == 0)
        say(out, "Nothing was measured.");
    else
        say(out, "Each figure is the median of %s. %s%s%s", repetitions,
            is_tour   ? "The tail is the 99.9th percentile wait. "
            : details ? ""
                      : "At @N threads, p99 is the 99th percentile wait, Jain the fairness (1 is "
                        "even) and CPUs how many were busy. ",
            tables_remarks, details ? "" : " --details shows every figure.");
    free(repetitions);
    if (!is_tour) {
        say_owned(out, findings_against_peers(run));
        write_cautions(out, run, SIZE_MAX);
    }
}

void terminal_write_comparison(FILE *out, const comparison *c, bool details)
{
    bool all = details || c->count <= LONGEST_COMPARISON;
    report_table table = comparison_runs_table(c);
    report_table_text(out, &table);
    for (size_t i = 0; i < c->after->load_count; i++) {
        table = comparison_table(c, i, all);
        if (table.count > table.columns) {
            fputc('\n', out);
            say(out, "== %s: operations a second", c->after->loads[i].title);
        }
        report_table_text(out, &table);
    }
    fputc('\n', out);
    say_owned(out, comparison_summary(c));
    if (!all)
        say(out, "Equal cases are left out; --details lists them too.");
    cli_strings sentences = {0};
    comparison_cautions(c, &sentences);
    say_each(out, "Note: ", &sentences);
}
