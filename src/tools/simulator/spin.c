#include "simulator/spin.h"

#include "simulator/waiting.h"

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
    spin->time = core->pipeline.time;
    spin->watched_count = 0;
    spin->wait_count = 0;
}

/* False if the loop touches too many lines. */
static bool watch(sim_core_t *core)
{
    sim_spin_t *spin = &core->spin;

    for (size_t i = 0; i < spin->watched_count; i++) {
        if (spin->watched[i].line == core->pipeline.line) {
            spin->watched[i].writes |= core->pipeline.writes;
            return true;
        }
    }
    if (spin->watched_count == SIM_WATCHED_LINES)
        return false;
    spin->watched[spin->watched_count].line = core->pipeline.line;
    spin->watched[spin->watched_count++].writes = core->pipeline.writes;
    return true;
}

static bool state_repeats(const sim_core_t *core)
{
    const sim_spin_t *spin = &core->spin;

    if (core->event->pc != spin->pc || core->pipeline.time == spin->time)
        return false;
    for (size_t i = 0; i < spin->watched_count; i++)
        if (!sim_line_permits(spin->watched[i].line, core->cache, spin->watched[i].writes))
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
        spin->period = core->pipeline.time - spin->time;
        core->pipeline.phase = SIM_PARKED;
        return true;
    } else if (starts_event && spin->accesses >= spin->span) {
        set_checkpoint(core, 2 * spin->span);
    }
    spin->accesses = watch(core) ? spin->accesses + 1 : 0;
    return false;
}

void sim_spin_note_wait(sim_core_t *core, uint32_t spins, sim_time_t duration)
{
    sim_spin_t *spin = &core->spin;

    if (spin->wait_count == SIM_WAITS_IN_LOOP) {
        sim_spin_forget(core);
        return;
    }
    spin->waits[spin->wait_count++] = spins;
    spin->time += duration;
}

static bool watches(const sim_spin_t *spin, const sim_line_t *line, bool writes)
{
    for (size_t i = 0; i < spin->watched_count; i++)
        if (spin->watched[i].line == line)
            return writes || spin->watched[i].writes;
    return false;
}

bool sim_spin_disturb(const sim_run_t *run, sim_core_t *core, const sim_line_t *line, bool writes,
                      sim_time_t now)
{
    if (!watches(&core->spin, line, writes))
        return false;
    sim_spin_forget(core);
    if (core->pipeline.phase != SIM_PARKED)
        return false;
    sim_skip_iterations(run, core, now);
    core->pipeline.phase = SIM_RUNNING;
    return true;
}
