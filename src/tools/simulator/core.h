/* A core: it performs its thread's events one at a time, and waits for each to finish. */
#ifndef SIM_CORE_H
#define SIM_CORE_H

#include "simulator/state.h"

/* Takes the core's next step. Returns whether it has another due, at `core->time`. */
bool sim_step(sim_run_t *run, sim_core_t *core);

/* Whether that step is one that no other core can notice, so that it need not wait its turn. */
bool sim_step_is_private(const sim_core_t *core);

#endif
