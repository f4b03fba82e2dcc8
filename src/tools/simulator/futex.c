#include "simulator/futex.h"

#include "simulator/schedule.h"
#include "simulator/thread.h"
#include "simulator/trace.h"

/* A call, and each thread that it wakes, cost the caller this fraction of a wake-up. */
enum {
    CALLS_PER_WAKE_UP = 10
};

static sim_time_t call_time(const sim_run_t *run)
{
    return run->machine->wake / CALLS_PER_WAKE_UP;
}

/* The link that points to the unit, or the last link for NULL. */
static sim_unit_t **link_to(sim_run_t *run, const sim_unit_t *unit)
{
    sim_unit_t **link = &run->sleepers;

    while (*link != unit)
        link = &(*link)->next;
    return link;
}

bool sim_futex_sleep(sim_run_t *run, sim_core_t *core)
{
    const model_event_t *event = core->event;
    bool changed = model_peek(event->address, event->size) != event->expected;
    bool timed = event->timed && core->deadline < UINT64_MAX / 2 / SIM_NANOSECOND;

    if (changed || (timed && core->deadline * SIM_NANOSECOND <= core->pipeline.time)) {
        core->pipeline.time += call_time(run);
        sim_advance(run, core, changed ? MODEL_CHANGED : MODEL_TIMED_OUT);
        return true;
    }
    sim_trace_note(run, core, "sleeps");
    core->pipeline.phase = SIM_ASLEEP;
    core->pipeline.next = NULL;
    *link_to(run, NULL) = &core->pipeline;
    if (timed)
        core->pipeline.time = core->deadline * SIM_NANOSECOND;
    return timed;
}

static void wake_sleeper(sim_run_t *run, sim_unit_t **link, sim_time_t when, bool timed_out)
{
    sim_unit_t *sleeper = *link;

    *link = sleeper->next;
    sleeper->phase = SIM_RUNNING;
    sleeper->time = when + run->machine->wake;
    sim_advance(run, sleeper->core, timed_out ? MODEL_TIMED_OUT : MODEL_WOKEN);
}

void sim_futex_wake(sim_run_t *run, sim_core_t *core)
{
    uint64_t woken = 0;

    sim_trace_note(run, core, "futex wake");
    for (sim_unit_t **link = &run->sleepers; *link != NULL && woken < core->event->value;) {
        sim_unit_t *sleeper = *link;
        if (sleeper->core->event->address == core->event->address) {
            wake_sleeper(run, link, core->pipeline.time + woken++ * call_time(run), false);
            sim_schedule_put(run, sleeper);
        } else {
            link = &sleeper->next;
        }
    }
    core->pipeline.time += (woken + 1) * call_time(run);
    sim_advance(run, core, woken);
}

void sim_futex_time_out(sim_run_t *run, sim_core_t *core)
{
    wake_sleeper(run, link_to(run, &core->pipeline), core->pipeline.time, true);
}
