/* The command's output and exit status, gathered over all its searches. */
#ifndef CHECK_OUTPUT_REPORT_H
#define CHECK_OUTPUT_REPORT_H

#include "check/command/settings.h"
#include "check/explore/search.h"
#include "support/json.h"

typedef struct {
    const settings_t *settings;
    json_t *document; /* With --json; else NULL, and text goes to standard output. */
    int status;
    bool drawn; /* The --graph file is written. */
} report_t;

void report_begin(report_t *report, const settings_t *settings);

/* Prints a result or adds it to the document's "results", and takes account of its status. */
void report_result(report_t *report, const char *subject, const search_result_t *result);

/* Keeps the graver status: a fault, then bad input, then a limit. */
void report_status(report_t *report, int status);

/* Writes the --graph file, if there is one and this is the first trace. */
void report_graph(report_t *report, const trace_t *trace);

/* Appends to an array of the document, which it takes `item` for. Only with --json. */
void report_append(report_t *report, const char *array, json_t *item);

/* Searches the open subject under each chosen model. `config` gives all but the model. */
void report_searches(report_t *report, const char *subject, search_config_t config);

/* Prints the document, and returns the exit status. */
int report_end(report_t *report);

#endif
