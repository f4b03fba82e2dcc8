/* Printing results and traces: as text, as JSON, and for Graphviz. */
#ifndef CHECK_OUTPUT_PRINT_H
#define CHECK_OUTPUT_PRINT_H

#include "check/analyses/sites.h"
#include "check/explore/search.h"
#include "support/json.h"

/* A line for the verdict, and then any trace and notes. */
void print_result(FILE *stream, const char *subject, const search_result_t *result);

/* The headline, the threads side by side, and the explanation. */
void print_trace(FILE *stream, const trace_t *trace);

/* Text wrapped at spaces, each line ended. */
void print_paragraph(FILE *stream, const char *text);

json_t *json_of_result(const char *subject, const search_result_t *result);
json_t *json_of_trace(const trace_t *trace);
json_t *json_of_site(const site_t *site);

void print_graphviz(FILE *stream, const trace_t *trace);

#endif
