/*
 * What pls_wait() costs. The subject is compiled without its counters, so that a spin loop's state
 * repeats. They are kept here, by the code that ships. Every thread has a core, so a yield finds
 * nobody else. A loop within a loop restarts the outer one's count.
 */
#ifndef SIM_WAITING_H
#define SIM_WAITING_H

#include "simulator/state.h"

/* The time of one call, which it counts in `waiter`. */
sim_time_t sim_wait_time(const sim_run_t *run, pls_waiter_t *waiter, uint32_t spins);

/*
 * Moves a parked core's clock and waiter over all the whole iterations of its loop that end by
 * `until`.
 */
void sim_skip_iterations(const sim_run_t *run, sim_core_t *core, sim_time_t until);

#endif
