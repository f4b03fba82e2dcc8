/* Checking a document against docs/results-format.md, so that the rest may trust its types. */
#ifndef BENCH_REPORT_SCHEMA_H
#define BENCH_REPORT_SCHEMA_H

#include "support/cli.h"

#define REPORT_FORMAT "plsync-bench"
#define REPORT_FORMAT_VERSION 1

/* The values of `origin` and of `status`. Each list ends with NULL. */
extern const char *const schema_origins[];
extern const char *const schema_statuses[];

/* Exits with the first thing wrong. `source` names the document in the message. */
void schema_check(const json_t *document, const char *source);

_Noreturn void schema_refuse(const char *source, const char *format, ...) CLI_PRINTF(2, 3);

#endif
