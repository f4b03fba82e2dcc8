/* The cores that have a step to take, earliest first. */
#ifndef SIM_AGENDA_H
#define SIM_AGENDA_H

#include "sim/run.h"

static inline bool sim_precedes(const sim_core_t *one, const sim_core_t *other)
{
    return one->time < other->time || (one->time == other->time && one->number < other->number);
}

static inline sim_core_t *sim_agenda_first(const sim_run_t *run)
{
    return run->agenda_size == 0 ? NULL : run->agenda[1];
}

/* Adds the core, or moves it to where its time now belongs. */
void sim_agenda_put(sim_run_t *run, sim_core_t *core);

/* Does nothing if the core is not there. */
void sim_agenda_remove(sim_run_t *run, sim_core_t *core);

#endif
