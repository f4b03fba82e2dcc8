/**
 * @file
 * Everything that plsync-bench shows, drawn from the document of docs/results-format.md.
 *
 *     report_request request = {0};
 *     const cli_option options[] = {..., REPORT_OPTIONS(request)};
 *     cli_parse(&(cli_command){..., .operands = &request.operands}, argc, argv);
 *     report_prepare(&request);
 *     json_t *document = request.load ? report_load(&request, &filter) : measure();
 *     int status = report_deliver(&request, document);
 */
#ifndef BENCH_REPORT_REPORT_H
#define BENCH_REPORT_REPORT_H

#include "saved.h"

typedef struct {
    bool json, details, gate;
    const char *html, *csv, *svg, *save;
    const char *load, *compare;
    cli_strings operands; /**< The second file of `--compare OLD NEW`. */
    json_t *baseline;     /**< The run that `compare` names, once prepared. */
} report_request;

// clang-format off
#define REPORT_OPTIONS(request)                                                                    \
    {.help = "Output"},                                                                            \
    {"--details", NULL, "show every figure", .flag = &(request).details},             \
    {"--json", NULL, "print JSON in place of the table", .flag = &(request).json},                 \
    {"--save", "FILE", "write the run as JSON", .text = &(request).save},                          \
    {"--html", "FILE", "write a report as one self-contained page", .text = &(request).html},      \
    {"--csv", "FILE", "write the results as CSV ('-' is standard output)", .text = &(request).csv},\
    {"--svg", "FILE", "write the first workload's scaling chart", .text = &(request).svg},         \
    {"--load", "FILE", "show a saved run in place of measuring", .text = &(request).load},         \
    {"--compare", "OLD [NEW]", "compare saved run OLD with saved run NEW, or with this run",       \
     .text = &(request).compare},                                                              \
    {"--fail-on-regression", NULL, "with --compare: exit 1 if a case is slower, 3 if one may be",  \
     .flag = &(request).gate}
// clang-format on

/**
 * Call before measuring. Exits if an output cannot be written or the baseline cannot be read.
 * Afterwards `request->load` is set if there is nothing to measure.
 */
void report_prepare(report_request *request);

/** Exits if an output would overwrite `path`, a file that the user gave as input. */
void report_protect_input(const report_request *request, const char *path);

/** The run that `request->load` names, filtered. Exits with the cause if it cannot be used. */
json_t *report_load(report_request *request, const report_filter *filter);

/**
 * Prints the table or the JSON, writes each file asked for and names it on standard error.
 * Returns CLI_EXIT_USAGE if one could not be written, after trying the others, or else the gate's
 * status. Frees what the request holds, but not the document.
 */
int report_deliver(report_request *request, const json_t *document);

#endif
