/* Where each core is in the machine. */
#ifndef SIM_PLACEMENT_H
#define SIM_PLACEMENT_H

#include "simulator/state.h"

/* Gives each core its CPU, its cache, its siblings, and the caches within each distance. */
void sim_place_cores(sim_run_t *run);

#endif
