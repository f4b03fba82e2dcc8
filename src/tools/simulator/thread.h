/*
 * The thread that a core runs, in the model runtime.
 *
 * A thread must see the stores in its own buffer, and no other thread may. Its plain accesses use
 * real memory, so those stores stand in memory while it runs, and are taken out again afterwards.
 */
#ifndef SIM_THREAD_H
#define SIM_THREAD_H

#include "simulator/state.h"

/* Finishes the core's event with this reply, and runs its code up to the next. */
void sim_advance(const sim_run_t *run, sim_core_t *core, uint64_t reply);

/* 1 to 8 bytes of memory, as the core sees them. */
uint64_t sim_read(sim_core_t *core, uintptr_t address, size_t size);

/* Whether an atomic access that finds `old` writes. */
static inline bool sim_stores(const model_event_t *event, uint64_t old)
{
    return event->kind != MODEL_LOAD && (event->kind != MODEL_CAS || old == event->expected);
}

/* Makes an access happen in memory, past any store buffer, and returns the reply for it. */
uint64_t sim_perform(const model_event_t *event);

#endif
