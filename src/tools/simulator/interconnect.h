/*
 * How a miss is served, and how long that takes.
 *
 * A bus carries one transaction at a time. A directory serves one at a time for each line, except
 * that reads of a line that nobody owns overlap. Both serve in order of arrival.
 *
 * A transaction reaches the other caches halfway through; until then they can still hit. The
 * access happens at that moment, and its core goes on when the transaction ends.
 */
#ifndef SIM_INTERCONNECT_H
#define SIM_INTERCONNECT_H

#include "simulator/state.h"

/* Queues a core that has missed on `core->line`. Returns whether it is first, and so due. */
bool sim_request(sim_run_t *run, sim_core_t *core);

/* Starts the first core's transaction, and sets its time to when that reaches the others. */
void sim_grant(sim_run_t *run, sim_core_t *core);

/* Takes the first core out of its queue with no transaction. */
void sim_withdraw(sim_run_t *run, sim_core_t *core);

/* Changes the caches as the core's transaction asks. */
void sim_snoop(sim_run_t *run, sim_core_t *core);

#endif
