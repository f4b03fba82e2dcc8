/* A core: it performs its thread's events one at a time, and waits for each to finish. */
#ifndef SIM_CORE_H
#define SIM_CORE_H

#include "sim/run.h"

/* Takes the core's next step. Returns whether it has another due, at `core->time`. */
bool sim_step(sim_run_t *run, sim_core_t *core);

/* Whether that step is one that no other core can notice, so that it need not wait its turn. */
bool sim_step_is_private(const sim_core_t *core);

/* Finishes the core's event with this reply, and runs its code up to the next. */
void sim_advance(const sim_run_t *run, sim_core_t *core, uint64_t reply);

/* Makes an access happen in memory, and returns the reply for it. */
uint64_t sim_perform(const model_event_t *event);

/* Fails the run for an event that ended a thread. */
void sim_fail_at(sim_run_t *run, unsigned thread, const model_event_t *event);

#endif
