/* The units that have a step to take, earliest first. */
#ifndef SIM_SCHEDULE_H
#define SIM_SCHEDULE_H

#include "simulator/state.h"

static inline bool sim_precedes(const sim_unit_t *one, const sim_unit_t *other)
{
    return one->time < other->time || (one->time == other->time && one->rank < other->rank);
}

static inline sim_unit_t *sim_schedule_first(const sim_run_t *run)
{
    return run->schedule_size == 0 ? NULL : run->schedule[1];
}

/* Adds the unit, or moves it to where its time now belongs. */
void sim_schedule_put(sim_run_t *run, sim_unit_t *unit);

/* Does nothing if the unit is not there. */
void sim_schedule_remove(sim_run_t *run, sim_unit_t *unit);

#endif
