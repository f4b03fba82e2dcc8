/* The thread that a core runs, in the model runtime. */
#ifndef SIM_THREAD_H
#define SIM_THREAD_H

#include "simulator/state.h"

/* Finishes the core's event with this reply, and runs its code up to the next. */
void sim_advance(const sim_run_t *run, sim_core_t *core, uint64_t reply);

/* Whether an atomic access that finds `old` writes. */
static inline bool sim_stores(const model_event_t *event, uint64_t old)
{
    return event->kind != MODEL_LOAD && (event->kind != MODEL_CAS || old == event->expected);
}

/* Makes an access happen in memory, and returns the reply for it. */
uint64_t sim_perform(const model_event_t *event);

#endif
