/* A comparison in words, tables and JSON. */
#include "comparison.h"

#include "charts/number.h"
#include "fields.h"
#include "findings.h"
#include "tables.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

char *comparison_summary(const comparison *c)
{
    if (c->count == 0)
        return cli_format("The runs have no case in common: none has the same contender, workload, "
                          "parameters and thread count.");
    cli_strings parts = {0};
    cli_strings_addf(&parts, "%zu faster", c->tally[COMPARISON_FASTER]);
    cli_strings_addf(&parts, "%zu slower", c->tally[COMPARISON_SLOWER]);
    cli_strings_addf(&parts, "%zu equal", c->tally[COMPARISON_EQUAL]);
    cli_strings_addf(&parts, "%zu inconclusive", c->tally[COMPARISON_INCONCLUSIVE]);
    if (c->tally[COMPARISON_LOST_SCORE])
        cli_strings_addf(&parts, "%zu without a score now", c->tally[COMPARISON_LOST_SCORE]);
    if (c->tally[COMPARISON_GAINED_SCORE])
        cli_strings_addf(&parts, "%zu with a score only now", c->tally[COMPARISON_GAINED_SCORE]);
    if (c->tally[COMPARISON_NO_SCORE])
        cli_strings_addf(&parts, "%zu with a score in neither", c->tally[COMPARISON_NO_SCORE]);
    char *counts = cli_strings_join(&parts, ", ", " and ");
    char *summary = cli_format("From %s to %s, of %zu case%s in common: %s.", c->before_name,
                               c->after_name, c->count, plural((long)c->count), counts);
    free(counts);
    cli_strings_free(&parts);
    return summary;
}

static void note_difference(const json_t *before, const json_t *after, const char *key,
                            cli_strings *sentences)
{
    const json_t *values[] = {json_object_get(before, key), json_object_get(after, key)};
    if (!values[0] || !values[1])
        return;
    char *texts[] = {field_to_text(values[0]), field_to_text(values[1])};
    if (strcmp(texts[0], texts[1]) != 0)
        cli_strings_addf(sentences, "The runs differ in %s: “%s”, then “%s”.", key, texts[0],
                         texts[1]);
    free(texts[0]);
    free(texts[1]);
}

static void note_own_cautions(const bench_run *run, const char *name, size_t shared,
                              cli_strings *sentences)
{
    size_t alone = run->result_count - shared;
    if (alone)
        cli_strings_addf(sentences, "%s has %zu case%s that the other run lacks.", name, alone,
                         plural((long)alone));
    cli_strings own = {0};
    findings_cautions(run, &own);
    findings_failures(run, &own);
    for (size_t i = 0; i < own.count; i++)
        cli_strings_addf(sentences, "%s: %s", name, own.items[i]);
    cli_strings_free(&own);
}

static void note_handoffs(const comparison *c, cli_strings *sentences)
{
    size_t moved = 0;
    for (const comparison_case *item = c->cases; item < c->cases + c->count; item++) {
        double ratio = verdict_handoff_ns(item->after) / verdict_handoff_ns(item->before);
        moved += item->outcome != COMPARISON_EQUAL && fmax(ratio, 1 / ratio) > 2;
    }
    if (moved > 0)
        cli_strings_addf(
            sentences,
            "In %zu of the cases that are not equal, the hand-off time differs more than "
            "twofold between the runs, which may be the whole cause.",
            moved);
}

void comparison_cautions(const comparison *c, cli_strings *sentences)
{
    note_difference(c->before->machine, c->after->machine, "cpu", sentences);
    note_difference(c->before->machine, c->after->machine, "cpus", sentences);
    note_difference(c->before->document, c->after->document, "compiler", sentences);
    note_difference(c->before->document, c->after->document, "backend", sentences);
    const json_t *settings = json_object_get(c->after->document, "settings");
    const char *key = NULL;
    const json_t *value = NULL;
    FIELD_FOREACH(settings, key, value) {
        if (strstr(key, "repetitions") == NULL)
            note_difference(json_object_get(c->before->document, "settings"), settings, key,
                            sentences);
    }
    note_handoffs(c, sentences);
    note_own_cautions(c->before, c->before_name, c->count, sentences);
    note_own_cautions(c->after, c->after_name, c->count, sentences);
}

static void add_run_row(report_table *table, const char *role, const char *name,
                        const bench_run *run)
{
    char *machine = findings_machine(run);
    report_table_cell(table, "%s", role);
    report_table_mark(table, REPORT_STRONG);
    report_table_cell(table, "%s", name);
    report_table_cell(table, "%s", field_text(run->document, "date", ""));
    report_table_cell(table, "%s", machine);
    free(machine);
}

report_table comparison_runs_table(const comparison *c)
{
    report_table table = {0};
    for (int i = 0; i < 4; i++)
        report_table_column(&table, i % 2 ? REPORT_PROSE : REPORT_LEFT, "%s", "");
    add_run_row(&table, "Before", c->before_name, c->before);
    add_run_row(&table, "After", c->after_name, c->after);
    return table;
}

static void add_case_row(report_table *table, const comparison_case *item)
{
    static const report_mark marks[COMPARISON_OUTCOMES] = {
        [COMPARISON_FASTER] = REPORT_GOOD,
        [COMPARISON_GAINED_SCORE] = REPORT_GOOD,
        [COMPARISON_SLOWER] = REPORT_BAD,
        [COMPARISON_LOST_SCORE] = REPORT_BAD,
    };
    report_table_cell(table, "%s", item->after->name);
    report_table_cell(table, "%ld", item->after->threads);
    tables_rate_cell(table, item->before);
    tables_rate_cell(table, item->after);
    report_table_cell(table, "%s", report_ratio(item->contrast.speed.ratio).text);
    report_table_cell(table, "%s%s", comparison_verdict_name(item->outcome),
                      verdict_remark(item->contrast));
    report_table_mark(table, marks[item->outcome]);
}

report_table comparison_table(const comparison *c, size_t load, bool all)
{
    static const char *const numbers[] = {"threads", "before", "after", "ratio"};
    report_table table = {0};
    report_table_column(&table, REPORT_LEFT, "%s", "");
    for (size_t i = 0; i < CLI_COUNT(numbers); i++)
        report_table_column(&table, REPORT_RIGHT, "%s", numbers[i]);
    report_table_column(&table, REPORT_LEFT, "%s", "");
    for (size_t i = 0; i < c->count; i++) {
        const comparison_case *item = &c->cases[i];
        if (item->after->load == load && (all || item->outcome != COMPARISON_EQUAL))
            add_case_row(&table, item);
    }
    return table;
}

static json_t *case_json(const comparison_case *item)
{
    const json_t *source = item->after->source;
    return json_pack("{ss sO sO? sI so so so ss so so ss}", "name", item->after->name, "workload",
                     json_object_get(source, "workload"), "parameters",
                     json_object_get(source, "parameters"), "threads",
                     (json_int_t)item->after->threads, "before", cli_json_real(item->before->rate),
                     "after", cli_json_real(item->after->rate), "ratio",
                     cli_json_real(item->contrast.speed.ratio), "outcome",
                     comparison_outcome_name(item->outcome), "ratio_low",
                     cli_json_real(item->contrast.speed.low), "ratio_high",
                     cli_json_real(item->contrast.speed.high), "verdict",
                     comparison_verdict_name(item->outcome));
}

json_t *comparison_json(const comparison *c)
{
    json_t *cases = json_array();
    for (size_t i = 0; i < c->count; i++)
        json_array_append_new(cases, case_json(&c->cases[i]));
    json_t *notes = json_array();
    cli_strings cautions = {0};
    comparison_cautions(c, &cautions);
    for (size_t i = 0; i < cautions.count; i++)
        json_array_append_new(notes, cli_json_string(cautions.items[i]));
    cli_strings_free(&cautions);
    return json_pack("{ss si so so so so}", "format", "plsync-bench-comparison", "format_version",
                     1, "before", cli_json_string(c->before_name), "after",
                     cli_json_string(c->after_name), "notes", notes, "results", cases);
}
