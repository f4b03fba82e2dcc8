#include "simulator/spin.h"

/* Past this many accesses a loop is taken never to repeat, and its state is no longer hashed. */
enum {
    LONGEST_SPAN = 1 << 14
};

static void set_checkpoint(sim_core_t *core, uint64_t span)
{
    sim_spin_t *spin = &core->spin;

    spin->accesses = 0;
    spin->span = span;
    spin->pc = core->event->pc;
    spin->fingerprint = model_fingerprint(core->number + 1);
    spin->time = core->time;
    spin->watched_count = 0;
}

/* False if the loop touches too many lines. */
static bool watch(sim_core_t *core)
{
    sim_spin_t *spin = &core->spin;

    for (size_t i = 0; i < spin->watched_count; i++) {
        if (spin->watched[i].line == core->line) {
            spin->watched[i].writes |= core->writes;
            return true;
        }
    }
    if (spin->watched_count == SIM_WATCHED_LINES)
        return false;
    spin->watched[spin->watched_count].line = core->line;
    spin->watched[spin->watched_count++].writes = core->writes;
    return true;
}

static bool state_repeats(const sim_core_t *core)
{
    const sim_spin_t *spin = &core->spin;

    if (core->event->pc != spin->pc || core->time == spin->time)
        return false;
    for (size_t i = 0; i < spin->watched_count; i++)
        if (!sim_line_permits(spin->watched[i].line, core->number, spin->watched[i].writes))
            return false;
    return model_fingerprint(core->number + 1) == spin->fingerprint;
}

/* Brent's search for a cycle: each checkpoint is kept twice as long as the last. */
bool sim_spin_note(sim_run_t *run, sim_core_t *core)
{
    sim_spin_t *spin = &core->spin;
    bool starts_event = !core->linked && core->cursor == core->event->address;

    if (run->catching_up || run->setup->every_spin)
        return false;
    if (spin->accesses == 0) {
        if (!starts_event)
            return false;
        set_checkpoint(core, 1);
    } else if (spin->span > LONGEST_SPAN) {
        return false;
    } else if (starts_event && state_repeats(core)) {
        spin->period = core->time - spin->time;
        core->phase = SIM_PARKED;
        return true;
    } else if (starts_event && spin->accesses >= spin->span) {
        set_checkpoint(core, 2 * spin->span);
    }
    spin->accesses = watch(core) ? spin->accesses + 1 : 0;
    return false;
}

static bool watches(const sim_spin_t *spin, const sim_core_t *taker)
{
    for (size_t i = 0; i < spin->watched_count; i++)
        if (spin->watched[i].line == taker->line)
            return taker->writes || spin->watched[i].writes;
    return false;
}

bool sim_spin_unpark(sim_core_t *core, const sim_core_t *taker)
{
    if (core->phase != SIM_PARKED || !watches(&core->spin, taker))
        return false;
    core->time += (taker->time - core->time) / core->spin.period * core->spin.period;
    core->phase = SIM_RUNNING;
    return true;
}
