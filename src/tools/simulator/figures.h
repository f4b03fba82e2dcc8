/* From a run's counts to its figures. */
#ifndef SIM_FIGURES_H
#define SIM_FIGURES_H

#include "simulator/state.h"

/* Records a wait for the lock that has lasted until `now`. */
void sim_count_wait(sim_run_t *run, const sim_core_t *core, sim_time_t now);

/* Closes the measured window at `now`, and fills in the result. */
void sim_take_figures(sim_run_t *run, sim_time_t now);

#endif
