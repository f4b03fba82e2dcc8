/* Records the rows of --trace. Without it, and past its limit, the first two do nothing. */
#ifndef SIM_TRACE_H
#define SIM_TRACE_H

#include "sim/run.h"

enum {
    SIM_MAX_ROWS = 2000
};

/* Call when the core has its line, just before the access happens. */
void sim_trace_access(sim_run_t *run, sim_core_t *core);

/* A row for something other than an access. */
void sim_trace_note(sim_run_t *run, sim_core_t *core, const char *action);

/* A name such as "lock.tail" or "P1.node.next". The caller frees it. */
char *sim_name_of(const sim_run_t *run, uintptr_t address, size_t size);

#endif
