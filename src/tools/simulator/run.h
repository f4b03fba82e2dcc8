/* One simulation, from set-up to figures. */
#ifndef SIM_RUN_H
#define SIM_RUN_H

#include "simulator/result.h"

/* Runs the open subject. The caller has set the result's name, kind and cores. */
void sim_run(const sim_setup_t *setup, sim_result_t *result);

#endif
