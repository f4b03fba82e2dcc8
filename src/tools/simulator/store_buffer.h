/*
 * A core's store buffer, as in total store order: stores leave it in the order in which they came,
 * each once the core owns its line. The core runs on meanwhile, and reads its own stores from it.
 * A line is asked for as its store enters, so that the misses of several stores overlap.
 */
#ifndef SIM_STORE_BUFFER_H
#define SIM_STORE_BUFFER_H

#include "simulator/state.h"

/* Takes the core's event, a store to `line`. The buffer has room. */
void sim_buffer_add(sim_run_t *run, sim_core_t *core, sim_line_t *line);

/* Asks for a line to write, if the core lacks it, and does not wait. */
void sim_buffer_prefetch(sim_run_t *run, sim_core_t *core, sim_line_t *line);

/* Whether one buffered store has all the bytes that the core's event reads. */
bool sim_buffer_forwards(const sim_core_t *core);

/* The oldest store, if it can leave. If it lacks its line, that is asked for. */
const sim_store_t *sim_buffer_next(sim_run_t *run, sim_core_t *core, sim_time_t now);

/* Makes that store visible to all, and lets the pipeline go on if it was waiting. */
void sim_buffer_commit(sim_run_t *run, sim_core_t *core, sim_time_t now);

/* Whether every store with a lower serial has left its buffer, in all cores. */
bool sim_buffers_have_passed(const sim_run_t *run, uint64_t serial);

#endif
