/* Records the rows of --trace. Without it, and past its limit, the first two do nothing. */
#ifndef SIM_TRACE_H
#define SIM_TRACE_H

#include "simulator/state.h"

enum {
    SIM_MAX_ROWS = 2000
};

/* Call when the core has its line, just before the access happens. */
void sim_trace_access(sim_run_t *run, sim_core_t *core);

/* A row for something other than an access. */
void sim_trace_note(sim_run_t *run, sim_core_t *core, const char *action);

#endif
