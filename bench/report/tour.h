/* The answer of a whole tour: what to use on this machine, job by job. */
#ifndef BENCH_REPORT_TOUR_H
#define BENCH_REPORT_TOUR_H

#include "charts/table.h"
#include "run.h"

/* Whether the run is the one that the command makes when nothing is chosen. */
bool tour_is_whole(const json_t *document);

/* A row for each job. */
report_table tour_table(const bench_run *run);

/* The same ratios, drawn. */
void tour_chart(FILE *out, const bench_run *run);

#endif
