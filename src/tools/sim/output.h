/* The three forms of a set of results. Each says that it is simulated. */
#ifndef SIM_OUTPUT_H
#define SIM_OUTPUT_H

#include "simulator/result.h"

#include <stdio.h>

void sim_print_text(FILE *out, const sim_setup_t *setup, const sim_results_t *results);
void sim_print_json(FILE *out, const sim_setup_t *setup, const sim_results_t *results);
void sim_print_html(FILE *out, const sim_setup_t *setup, const sim_results_t *results);

#endif
