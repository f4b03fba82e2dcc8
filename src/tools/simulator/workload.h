/*
 * The load: it answers the simulated program's marks, checks what a lock or barrier promises, and
 * measures a window of operations after a warm-up. After the window every core finishes the
 * operation that it is in, so a waiter that would never be served shows as a hang.
 */
#ifndef SIM_WORKLOAD_H
#define SIM_WORKLOAD_H

#include "simulator/state.h"

void sim_workload_start(sim_run_t *run);

/* Performs a MODEL_MARK. Returns whether the core has another step due. */
bool sim_workload_mark(sim_run_t *run, sim_core_t *core);

#endif
