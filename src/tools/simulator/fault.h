/* Ending a run with a verdict. The first verdict stands. */
#ifndef SIM_FAULT_H
#define SIM_FAULT_H

#include "simulator/state.h"
#include "support/console.h"

void sim_fail(sim_run_t *run, sim_status_t status, const char *format, ...) CLI_PRINTF(3, 4);

/* For an event that ended a thread. */
void sim_fail_at(sim_run_t *run, unsigned thread, const model_event_t *event);

/* For a hang: says where the core waits, and on what. */
void sim_fail_waiting(sim_run_t *run, const sim_core_t *core, const char *verdict);

#endif
