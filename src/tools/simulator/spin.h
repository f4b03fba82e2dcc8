/*
 * Skips spinning, so that a run costs what its traffic does and not cores times duration.
 *
 * A core whose state repeats, with only cache hits that change nothing in between, would go round
 * that loop until another core takes one of its lines. So it is parked. Just before a line is
 * taken, the core's clock jumps over whole iterations of the loop and it runs what is left of the
 * last one. It is then exactly where it would have been.
 */
#ifndef SIM_SPIN_H
#define SIM_SPIN_H

#include "simulator/state.h"

/* Call before a cache hit that changes nothing for others. Returns whether the core has parked. */
bool sim_spin_note(sim_run_t *run, sim_core_t *core);

/* Call on anything else that the core does with the world. */
static inline void sim_spin_forget(sim_core_t *core)
{
    core->spin.accesses = 0;
}

/* Call after a pls_wait(), whose cost varies from one iteration to the next. */
void sim_spin_note_wait(sim_core_t *core, uint32_t spins, sim_time_t duration);

/*
 * Call before another core reads or writes a line in `core`'s cache. If the core is parked on
 * that line, moves it over the whole iterations that fit before `now`, and returns true.
 */
bool sim_spin_disturb(const sim_run_t *run, sim_core_t *core, const sim_line_t *line, bool writes,
                      sim_time_t now);

#endif
