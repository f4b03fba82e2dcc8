#include "report.h"

#include "charts.h"
#include "outputs.h"
#include "saved.h"

#include <stdlib.h>

typedef enum {
    SAVE,
    HTML,
    CSV,
    SVG,
    FORMS
} form;

static const char *const form_options[FORMS] = {"--save", "--html", "--csv", "--svg"};

static const char *path_for(const report_request *request, form kind)
{
    return (const char *const[FORMS]){request->save, request->html, request->csv,
                                      request->svg}[kind];
}

/* How many of the outputs go to standard output, where the table would otherwise be. */
static int count_printed(const report_request *request)
{
    int count = request->json;
    for (form kind = 0; kind < FORMS; kind++)
        count += path_for(request, kind) && cli_output_is_stdout(path_for(request, kind));
    return count;
}

static void settle_inputs(report_request *request)
{
    size_t accepted = request->compare && !request->load;
    if (request->operands.count > accepted)
        cli_usage_error("unexpected argument '%.200s'%s", request->operands.items[accepted],
                        request->compare || request->load
                            ? ""
                            : "; --lock names a lock, --lock-file a C file and --load a saved run");
    if (request->operands.count > 0)
        request->load = request->operands.items[0];
}

void report_protect_input(const report_request *request, const char *path)
{
    for (form kind = 0; kind < FORMS; kind++)
        cli_output_check_distinct(form_options[kind], path_for(request, kind), path);
}

void report_prepare(report_request *request)
{
    settle_inputs(request);
    if (request->gate && !request->compare)
        cli_usage_error("--fail-on-regression needs --compare");
    if (count_printed(request) > 1)
        cli_usage_error(
            "only one of --json, --save, --html, --csv and --svg can go to standard output");
    for (form kind = 0; kind < FORMS; kind++) {
        cli_output_check(form_options[kind], path_for(request, kind));
        for (form other = 0; other < kind; other++)
            cli_output_check_distinct(form_options[kind], path_for(request, kind),
                                      path_for(request, other));
    }
    report_protect_input(request, request->load);
    report_protect_input(request, request->compare);
    if (request->compare)
        request->baseline = saved_read(request->compare);
}

json_t *report_load(report_request *request, const report_filter *filter)
{
    json_t *document = saved_read(request->load);
    if (filter)
        saved_filter(document, filter);
    return document;
}

/* What is being shown. `comparison` is NULL unless two runs are. */
typedef struct {
    const json_t *document;
    const bench_run *run;
    const comparison *comparison;
} subject;

static void write_form(FILE *out, form kind, subject s)
{
    if (kind == SAVE)
        cli_json_print(out, s.document);
    else if (kind == SVG)
        charts_scaling_file(out, s.run);
    else if (s.comparison)
        (kind == HTML ? html_write_comparison : csv_write_comparison)(out, s.comparison);
    else
        (kind == HTML ? html_write_run : csv_write_run)(out, s.run);
}

static bool write_file(const report_request *request, form kind, subject s)
{
    const char *path = path_for(request, kind);
    cli_output output;
    if (!path)
        return true;
    if (!cli_output_open(&output, path))
        return false;
    write_form(output.stream, kind, s);
    return cli_output_commit(&output);
}

static void print(const report_request *request, subject s)
{
    if (request->json) {
        json_t *compared = s.comparison ? comparison_json(s.comparison) : NULL;
        cli_json_print(stdout, compared ? compared : s.document);
        json_decref(compared);
    } else if (count_printed(request) == 0 && s.comparison) {
        terminal_write_comparison(stdout, s.comparison, request->details);
    } else if (count_printed(request) == 0) {
        terminal_write_run(stdout, s.run, request->details);
    }
    fflush(stdout);
}

/* Files come first: a reader that closes standard output early ends the command. */
static bool deliver(const report_request *request, subject s, bool saved)
{
    bool written[FORMS] = {[SAVE] = saved};
    for (form kind = HTML; kind < FORMS; kind++)
        written[kind] = write_file(request, kind, s);
    print(request, s);
    bool all = true;
    /* The page is named last, since it is what most people open next. */
    for (size_t i = 0; i < FORMS; i++) {
        form kind = (const form[FORMS]){SAVE, CSV, SVG, HTML}[i];
        const char *path = path_for(request, kind);
        if (path && written[kind] && !cli_output_is_stdout(path))
            cli_message(kind == HTML ? "wrote the full report to %s" : "wrote %s", path);
        all = all && written[kind];
    }
    return all;
}

int report_deliver(report_request *request, const json_t *document)
{
    cli_progress_clear();
    /* Saving needs no index, so even a run past the limits of the other forms is kept. */
    bool saved = write_file(request, SAVE, (subject){.document = document});
    const char *name = request->load ? request->load : "this run";
    bench_run run = run_open(document, name);
    bench_run before = {0};
    comparison c = {
        .before = &before, .after = &run, .before_name = request->compare, .after_name = name};
    if (request->baseline) {
        before = run_open(request->baseline, request->compare);
        comparison_pair(&c);
    }
    bool written =
        deliver(request, (subject){document, &run, request->baseline ? &c : NULL}, saved);
    int status = request->gate ? comparison_gate(&c) : CLI_EXIT_OK;
    free(c.cases);
    run_close(&before);
    run_close(&run);
    json_decref(request->baseline);
    cli_strings_free(&request->operands);
    *request = (report_request){0};
    return written || status == CLI_EXIT_FAULT ? status : CLI_EXIT_USAGE;
}
