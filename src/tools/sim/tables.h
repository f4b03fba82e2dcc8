/* The tables and sentences that the terminal and the page share. The caller frees each string. */
#ifndef SIM_TABLES_H
#define SIM_TABLES_H

#include "charts/table.h"
#include "simulator/result.h"

char *sim_describe_machine(const sim_machine_t *machine);
char *sim_describe_load(const sim_load_t *load, const sim_results_t *results);

/* "mcs at 8 cores". */
char *sim_describe_run(const sim_result_t *result);

bool sim_has_kind(const sim_results_t *results, bool barriers);

/* Whether a figure means anything for this machine and kind of subject. */
bool sim_shows_figure(const sim_setup_t *setup, bool barriers, sim_figure_t figure);

/* A row for each run of a lock, or of a barrier. */
report_table sim_figure_table(const sim_setup_t *setup, const sim_results_t *results,
                              bool barriers);
report_table sim_trace_table(const sim_setup_t *setup, const sim_result_t *result);

/* How to read a trace. */
const char *sim_trace_legend(const sim_load_t *load);

#endif
