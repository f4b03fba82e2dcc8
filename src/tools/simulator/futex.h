/* Sleeping and waking. The kernel's own memory traffic is not simulated, only its delay. */
#ifndef SIM_FUTEX_H
#define SIM_FUTEX_H

#include "simulator/state.h"

/* Returns whether the core has a step due: it did not sleep, or will time out. */
bool sim_futex_sleep(sim_run_t *run, sim_core_t *core);
void sim_futex_wake(sim_run_t *run, sim_core_t *core);
void sim_futex_time_out(sim_run_t *run, sim_core_t *core);

#endif
