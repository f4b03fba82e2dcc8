/* Records the rows of --trace. Without it, and past its limit, these do nothing. */
#ifndef SIM_TRACE_H
#define SIM_TRACE_H

#include "simulator/state.h"

enum {
    SIM_MAX_ROWS = 2000
};

/* Call when the core has its line, just before the access happens. */
void sim_trace_access(sim_run_t *run, sim_core_t *core);

/* Likewise, just before a store enters the buffer or a load takes its value from there. */
void sim_trace_buffered(sim_run_t *run, sim_core_t *core);

/* A store unit has its line; and a store is about to leave the buffer. */
void sim_trace_fetch(sim_run_t *run, const sim_unit_t *unit);
void sim_trace_drain(sim_run_t *run, sim_core_t *core, const sim_store_t *store, sim_time_t now);

/* Just after an access of a hardware transaction, or its commit's taking of a line. */
void sim_trace_transactional(sim_run_t *run, sim_core_t *core, uint64_t reply);

/* A transaction's request has been refused; and it has just aborted. */
void sim_trace_refusal(sim_run_t *run, sim_core_t *core);
void sim_trace_abort(sim_run_t *run, sim_core_t *core, sim_time_t now);

/* A row for something other than an access. */
void sim_trace_note(sim_run_t *run, sim_core_t *core, const char *action);

#endif
