/* A core: it performs its thread's events in order, and waits for each but a buffered store. */
#ifndef SIM_CORE_H
#define SIM_CORE_H

#include "simulator/state.h"

/* Takes the unit's next step. Returns whether it has another due, at `unit->time`. */
bool sim_step(sim_run_t *run, sim_unit_t *unit);

/* Whether that step is one that no other unit can notice, so that it need not wait its turn. */
bool sim_step_is_private(const sim_unit_t *unit);

#endif
