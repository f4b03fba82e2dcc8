#include "check/output/report.h"

#include "check/output/print.h"
#include "support/cleanup.h"
#include "support/message.h"
#include "support/output.h"
#include "support/program.h"

void report_begin(report_t *report, const settings_t *settings)
{
    *report = (report_t){.settings = settings};
    if (settings->json)
        report->document = json_pack("{s:s, s:s, s:[]}", "tool", cli_program(), "version",
                                     cli_version(), "results");
}

void report_status(report_t *report, int status)
{
    if (status != CLI_EXIT_OK && (report->status == CLI_EXIT_OK || status < report->status))
        report->status = status;
}

void report_graph(report_t *report, const trace_t *trace)
{
    if (!report->settings->graph || report->drawn)
        return;
    report->drawn = true;
    cli_output output;
    if (cli_output_open(&output, report->settings->graph)) {
        print_graphviz(output.stream, trace);
        cli_output_commit(&output);
    }
}

void report_append(report_t *report, const char *array, json_t *item)
{
    if (!json_object_get(report->document, array))
        json_object_set_new(report->document, array, json_array());
    json_array_append_new(json_object_get(report->document, array), item);
}

void report_result(report_t *report, const char *subject, const search_result_t *result)
{
    if (report->document) {
        report_append(report, "results", json_of_result(subject, result));
    } else {
        print_result(stdout, subject, result);
        fflush(stdout);
    }
    if (result->trace)
        report_graph(report, result->trace);
    report_status(report, search_status(result));
}

void report_searches(report_t *report, const char *subject, search_config_t config)
{
    config.title = subject;
    for (size_t i = 0; i < report->settings->model_count && !cli_interrupted(); i++) {
        search_result_t result;
        config.model = report->settings->models[i];
        search_run(&config, &result);
        report_result(report, subject, &result);
        search_result_free(&result);
    }
}

int report_end(report_t *report)
{
    if (cli_interrupted())
        report_status(report, CLI_EXIT_LIMIT);
    if (report->settings->graph && !report->drawn)
        cli_message("no fault was found, so there is no graph to write");
    if (report->document) {
        json_object_set_new(report->document, "status", json_integer(report->status));
        cli_json_print(stdout, report->document);
        json_decref(report->document);
    }
    return report->status;
}
