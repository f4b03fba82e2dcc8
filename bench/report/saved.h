/* Reading a run that was saved earlier. */
#ifndef BENCH_REPORT_SAVED_H
#define BENCH_REPORT_SAVED_H

#include "support/cli.h"

/* Which results of a saved run to keep. A null or empty list keeps all. */
typedef struct {
    const cli_strings *names;
    const cli_strings *workloads;
    const cli_numbers *threads;
} report_filter;

/* The document in a file, checked. Exits with the cause if it is not a usable run. */
json_t *saved_read(const char *path);

/* Drops the results that the filter does not name. Exits if it names what the run lacks. */
void saved_filter(json_t *document, const report_filter *filter);

#endif
