/*
 * How a miss is served, and how long that takes.
 *
 * A bus carries one transaction at a time. A directory serves one at a time for each line, except
 * that reads of a line that nobody owns overlap. A request from near the line's last user may
 * overtake a few older ones. A miss on a line that its cache has already asked for joins that one.
 *
 * A transaction reaches the other caches halfway through; until then they can still hit. In a
 * crowd the directory has sent it ahead, and the last owner has time for only two updates. The
 * access happens at that moment, and its core goes on when the transaction ends.
 */
#ifndef SIM_INTERCONNECT_H
#define SIM_INTERCONNECT_H

#include "simulator/state.h"

/* The line of an address. A core has been using its own stack, so that starts in its cache. */
sim_line_t *sim_find_line(sim_run_t *run, uintptr_t address);

/* Makes a unit wait that has missed on `unit->line`. Returns whether it is first, and so due. */
bool sim_request(sim_run_t *run, sim_unit_t *unit);

/* Starts the first unit's transaction, and sets its time to when that reaches the others. */
void sim_grant(sim_run_t *run, sim_unit_t *unit);

/* Changes the caches as the unit's transaction asks. */
void sim_snoop(sim_run_t *run, sim_unit_t *unit);

/* Ends a request that is first in its queue, or has been granted, and changes no cache. */
void sim_withdraw(sim_run_t *run, sim_unit_t *unit);

/* When a core can use a line that is in its cache at `now`. */
sim_time_t sim_usable_at(const sim_run_t *run, const sim_core_t *core, const sim_line_t *line,
                         sim_time_t now);

#endif
