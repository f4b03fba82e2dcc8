#include "simulator/core.h"

#include "simulator/fault.h"
#include "simulator/futex.h"
#include "simulator/interconnect.h"
#include "simulator/schedule.h"
#include "simulator/spin.h"
#include "simulator/thread.h"
#include "simulator/trace.h"
#include "simulator/workload.h"

/* Any longer sleep is as good as endless, and would overflow the clock. */
#define LONGEST_PAUSE_NS UINT64_C(3600000000000)

static bool is_rmw(const model_event_t *event)
{
    return event->kind == MODEL_RMW || event->kind == MODEL_CAS;
}

static bool is_own(const sim_core_t *core, uintptr_t address)
{
    unsigned thread = 0;
    model_region_t region = model_region(address, &thread);

    return (region == MODEL_STACK || region == MODEL_THREAD_LOCAL) && thread == core->number + 1;
}

/* Whether the access leaves memory as it is, but for what the core's fingerprint covers. */
static bool is_quiet(const sim_core_t *core)
{
    const model_event_t *event = core->event;

    if (event->kind == MODEL_PLAIN_WRITE)
        return is_own(core, event->address);
    if (event->kind == MODEL_PLAIN_READ)
        return true;
    uint64_t old = model_peek(event->address, event->size);
    return !sim_stores(event, old) || model_written_value(event, old) == old;
}

static bool needs_ownership(const sim_run_t *run, const sim_core_t *core)
{
    if (is_rmw(core->event))
        return run->machine->atomics == SIM_INSTRUCTIONS || core->linked;
    return core->event->kind == MODEL_STORE || core->event->kind == MODEL_PLAIN_WRITE;
}

static sim_time_t access_time(const sim_run_t *run, const sim_core_t *core)
{
    const model_event_t *event = core->event;
    bool drains = is_rmw(event) || (event->kind == MODEL_STORE && event->order == MODEL_SEQ_CST);

    return core->writes && drains ? run->machine->atomic : run->machine->hit;
}

/* The core has its line as it needs it. It goes on from `start`. */
static void access_line(sim_run_t *run, sim_core_t *core, sim_time_t start)
{
    const model_event_t *event = core->event;
    uintptr_t line_end = core->line->address + run->machine->line_size;

    core->line->modified |= core->writes;
    sim_trace_access(run, core);
    core->phase = SIM_RUNNING;
    core->time = start + access_time(run, core);
    core->linked = is_rmw(event) && !core->writes &&
                   sim_stores(event, model_peek(event->address, event->size));
    if (event->address + event->size > line_end)
        core->cursor = line_end;
    else if (!core->linked)
        sim_advance(run, core, sim_perform(event));
}

/* A reservation is a copy of the line: the core has done nothing else since it loaded it. */
static bool lost_reservation(sim_run_t *run, sim_core_t *core)
{
    if (!core->linked || sim_line_is_held(core->line, core->number))
        return false;
    if (core->phase == SIM_QUEUED)
        sim_withdraw(run, core);
    run->traffic.sc_failures++;
    sim_trace_note(run, core, "SC fails");
    sim_spin_forget(core);
    core->linked = false;
    core->phase = SIM_RUNNING;
    core->time += run->machine->hit;
    return true;
}

/* A core has been using its stack and thread-local data, so they start in its cache. */
static sim_line_t *find_line(sim_run_t *run, uintptr_t address)
{
    bool is_new = false;
    sim_line_t *line = sim_line_at(&run->caches, address, &is_new);
    unsigned thread = 0;

    if (is_new && model_region(address, &thread) != MODEL_HEAP && thread > 0)
        (void)sim_line_own(line, thread - 1, run->cores[thread - 1].socket);
    return line;
}

static bool attempt_access(sim_run_t *run, sim_core_t *core)
{
    if (lost_reservation(run, core))
        return true;
    core->line = find_line(run, core->cursor);
    core->writes = needs_ownership(run, core);
    core->transaction = NULL;
    if (!sim_line_permits(core->line, core->number, core->writes)) {
        sim_spin_forget(core);
        core->phase = SIM_QUEUED;
        return sim_request(run, core);
    }
    if (!is_quiet(core))
        sim_spin_forget(core);
    else if (sim_spin_note(run, core))
        return false;
    access_line(run, core, core->time);
    return true;
}

/* Runs a core that was parked on the taker's line up to the present. */
static void catch_up(sim_run_t *run, sim_core_t *core, const sim_core_t *taker)
{
    if (!sim_spin_unpark(core, taker))
        return;
    run->catching_up = true;
    while (core->phase == SIM_RUNNING && sim_precedes(core, taker))
        (void)sim_step(run, core);
    run->catching_up = false;
    sim_spin_forget(core);
    sim_schedule_put(run, core);
}

static void finish_transaction(sim_run_t *run, sim_core_t *core)
{
    const sim_line_t *line = core->line;

    if (line->owner != SIM_NOBODY) {
        catch_up(run, &run->cores[line->owner], core);
    } else if (core->writes) {
        for (unsigned holder = sim_line_next_holder(line, 0); holder != SIM_NOBODY;
             holder = sim_line_next_holder(line, holder + 1))
            catch_up(run, &run->cores[holder], core);
    }
    sim_snoop(run, core);
    access_line(run, core, core->transaction_end);
}

static void start_transaction(sim_run_t *run, sim_core_t *core)
{
    sim_time_t now = core->time;

    if (lost_reservation(run, core))
        return;
    sim_grant(run, core);
    core->phase = SIM_SNOOPING;
    if (core->time == now)
        finish_transaction(run, core);
}

static sim_time_t private_time(const sim_run_t *run, const model_event_t *event)
{
    const sim_machine_t *machine = run->machine;

    switch (event->kind) {
    case MODEL_WAIT:
        return (run->setup->load.no_backoff ? 1 : event->value) * machine->hint;
    case MODEL_PAUSE:
        return event->value * machine->hint +
               (event->size < LONGEST_PAUSE_NS ? event->size : LONGEST_PAUSE_NS) * SIM_NANOSECOND;
    case MODEL_FENCE:
        return event->order == MODEL_SEQ_CST ? machine->atomic : 0;
    case MODEL_HEAVY_FENCE:
        return machine->wake;
    default:
        return 0;
    }
}

bool sim_step_is_private(const sim_core_t *core)
{
    model_kind_t kind = core->event->kind;

    return kind == MODEL_WAIT_START || kind == MODEL_WAIT || kind == MODEL_PAUSE ||
           kind == MODEL_FENCE || kind == MODEL_LIGHT_FENCE || kind == MODEL_HEAVY_FENCE ||
           kind == MODEL_SOCKET;
}

static bool attempt_other(sim_run_t *run, sim_core_t *core)
{
    sim_spin_forget(core);
    switch (core->event->kind) {
    case MODEL_MARK:
        return sim_workload_mark(run, core);
    case MODEL_SLEEP:
        return sim_futex_sleep(run, core);
    case MODEL_WAKE:
        sim_futex_wake(run, core);
        return true;
    case MODEL_MALLOC:
    case MODEL_FREE:
        sim_advance(run, core, 0);
        return true;
    default:
        sim_fail_at(run, core->number + 1, core->event);
        return false;
    }
}

bool sim_step(sim_run_t *run, sim_core_t *core)
{
    run->result->steps++;
    if (core->phase == SIM_QUEUED) {
        start_transaction(run, core);
    } else if (core->phase == SIM_SNOOPING) {
        finish_transaction(run, core);
    } else if (core->phase == SIM_ASLEEP) {
        sim_futex_time_out(run, core);
    } else if (sim_step_is_private(core)) {
        core->time += private_time(run, core->event);
        sim_advance(run, core, core->socket);
    } else {
        return core->event->kind <= MODEL_CAS ? attempt_access(run, core)
                                              : attempt_other(run, core);
    }
    return true;
}
