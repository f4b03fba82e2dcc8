/* CSV as in RFC 4180, with one row for each result. */
#include "outputs.h"

#include "fields.h"
#include "figures.h"
#include "ranking.h"
#include "schema.h"
#include "verdict.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Each further column is written for every row, so a file must not be able to ask for many. */
#define MOST_OPEN_COLUMNS 64

/* A spreadsheet runs a cell that starts like a formula, quoted or not, unless an apostrophe
 * comes first. One that splits at semicolons must not find a cell's start inside a name. */
static void write_text(FILE *out, const char *separator, const char *raw)
{
    char *text = cli_printable(raw);
    const char *start = text + strspn(text, " ");
    bool formula = *start && strchr("=+-@", *start);
    bool quoted = formula || strpbrk(text, "\",;");
    fprintf(out, "%s%s%s", separator, quoted ? "\"" : "", formula ? "'" : "");
    for (const char *c = text; *c; c++) {
        if (*c == '"')
            fputc('"', out);
        fputc(*c, out);
    }
    fputs(quoted ? "\"" : "", out);
    free(text);
}

static void write_number(FILE *out, double value)
{
    fputc(',', out);
    if (isfinite(value))
        fprintf(out, "%.12g", value);
}

static void write_value(FILE *out, const json_t *value)
{
    if (json_is_number(value)) {
        write_number(out, json_number_value(value));
        return;
    }
    char *text = field_to_text(value);
    write_text(out, ",", text);
    free(text);
}

/* The keys that occur in any result's `parameters` or `figures`: each gets a column. */
static cli_strings open_columns(const bench_run *run, const char *field)
{
    cli_strings keys = {0};
    for (size_t i = 0; i < run->result_count; i++) {
        const char *key = NULL;
        const json_t *value = NULL;
        FIELD_FOREACH(json_object_get(run->results[i].source, field), key, value) {
            if (keys.count < MOST_OPEN_COLUMNS && !cli_strings_contain(&keys, key))
                cli_strings_add(&keys, key);
        }
    }
    return keys;
}

static void write_open_headings(FILE *out, const cli_strings *keys)
{
    for (size_t i = 0; i < keys->count; i++)
        write_text(out, ",", keys->items[i]);
}

static void write_open_values(FILE *out, const json_t *object, const cli_strings *keys)
{
    for (size_t i = 0; i < keys->count; i++)
        write_value(out, json_object_get(object, keys->items[i]));
}

static void write_identity(FILE *out, const run_result *result)
{
    write_text(out, "", result->name);
    write_text(out, ",", field_text(result->source, "kind", ""));
    write_text(out, ",", schema_origins[result->origin]);
    write_text(out, ",", field_text(result->source, "library", ""));
    write_text(out, ",", field_text(result->source, "workload", ""));
    write_number(out, (double)result->threads);
}

#define IDENTITY_HEADINGS "name,kind,origin,library,workload,threads"

#define VERDICT_HEADINGS ",verdict,ratio_low,ratio_high,remark\r\n"

static verdict_contrast against(const run_result *result, const run_result *peer)
{
    return peer ? verdict_within_run(result, peer) : (verdict_contrast){.speed = no_ratio};
}

/* Ends a row. */
static void write_verdict(FILE *out, const char *verdict, verdict_contrast contrast)
{
    const char *remark = verdict_remark(contrast);
    char *bare = cli_format("%.*s", (int)strcspn(remark + strspn(remark, " ("), ")"),
                            remark + strspn(remark, " ("));
    write_text(out, ",", verdict);
    write_number(out, contrast.speed.low);
    write_number(out, contrast.speed.high);
    write_text(out, ",", bare);
    fputs("\r\n", out);
    free(bare);
}

static void write_result(FILE *out, const run_scenario *scenario, const run_result *result)
{
    write_identity(out, result);
    write_text(out, ",", result->status);
    write_number(out, result->rate);
    write_number(out, result->low);
    write_number(out, result->high);
    write_number(out, (double)run_sample_count(result));
    for (figure_id id = 0; id < FIGURE_COUNT; id++)
        write_number(out, figure_value(result, id));
    const run_result *peer = ranking_rival(scenario, result, RANKING_PEER);
    verdict_contrast contrast = against(result, peer);
    write_text(out, ",", peer ? peer->name : "");
    write_number(out, contrast.speed.ratio);
    write_text(out, ",", peer ? verdict_of_three(contrast.speed.verdict) : "");
    write_text(out, ",", field_text(result->source, "detail", ""));
}

void csv_write_run(FILE *out, const bench_run *run)
{
    cli_strings parameters = open_columns(run, "parameters");
    cli_strings own_figures = open_columns(run, "figures");
    fputs(IDENTITY_HEADINGS
          ",status,ops_per_second,ops_per_second_low,ops_per_second_high,repetitions",
          out);
    for (figure_id id = 0; id < FIGURE_COUNT; id++)
        write_text(out, ",", figures[id].column);
    fputs(",best_peer,ratio_to_peer,against_peer,detail", out);
    write_open_headings(out, &parameters);
    write_open_headings(out, &own_figures);
    fputs(VERDICT_HEADINGS, out);
    for (const run_scenario *scenario = run->scenarios;
         scenario < run->scenarios + run->scenario_count; scenario++)
        for (size_t i = 0; i < scenario->count; i++) {
            const run_result *result = &scenario->results[i];
            write_result(out, scenario, result);
            write_open_values(out, json_object_get(result->source, "parameters"), &parameters);
            write_open_values(out,
                              result->scored ? json_object_get(result->source, "figures") : NULL,
                              &own_figures);
            const run_result *peer = ranking_rival(scenario, result, RANKING_PEER);
            verdict_contrast contrast = against(result, peer);
            write_verdict(out, peer ? verdict_name(contrast.speed.verdict) : "", contrast);
        }
    cli_strings_free(&own_figures);
    cli_strings_free(&parameters);
}

void csv_write_comparison(FILE *out, const comparison *c)
{
    cli_strings parameters = open_columns(c->after, "parameters");
    fputs(IDENTITY_HEADINGS ",before,after,ratio,outcome", out);
    write_open_headings(out, &parameters);
    fputs(VERDICT_HEADINGS, out);
    for (size_t i = 0; i < c->count; i++) {
        const comparison_case *item = &c->cases[i];
        write_identity(out, item->after);
        write_number(out, item->before->rate);
        write_number(out, item->after->rate);
        write_number(out, item->contrast.speed.ratio);
        write_text(out, ",", comparison_outcome_name(item->outcome));
        write_open_values(out, json_object_get(item->after->source, "parameters"), &parameters);
        write_verdict(out, comparison_verdict_name(item->outcome), item->contrast);
    }
    cli_strings_free(&parameters);
}
