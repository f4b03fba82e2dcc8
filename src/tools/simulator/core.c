#include "simulator/core.h"

#include "simulator/fault.h"
#include "simulator/futex.h"
#include "simulator/htm.h"
#include "simulator/interconnect.h"
#include "simulator/schedule.h"
#include "simulator/spin.h"
#include "simulator/store_buffer.h"
#include "simulator/thread.h"
#include "simulator/trace.h"
#include "simulator/waiting.h"
#include "simulator/workload.h"

/* Any longer sleep is as good as endless, and would overflow the clock. */
#define LONGEST_PAUSE_NS UINT64_C(3600000000000)

static bool is_rmw(const model_event_t *event)
{
    return event->kind == MODEL_RMW || event->kind == MODEL_CAS;
}

static bool is_write(const model_event_t *event)
{
    return event->kind == MODEL_STORE || event->kind == MODEL_PLAIN_WRITE;
}

static bool is_mark(const model_event_t *event, enum sim_mark_tag tag)
{
    return event->kind == MODEL_MARK && event->expected == tag;
}

static bool is_full_fence(const model_event_t *event)
{
    return is_rmw(event) || ((event->kind == MODEL_STORE || event->kind == MODEL_FENCE) &&
                             event->order == MODEL_SEQ_CST);
}

/* Whether the event is for the core's hardware transaction. Plain accesses are to its own stack. */
static bool is_transactional(const sim_core_t *core)
{
    return core->tx.state != SIM_TX_NONE &&
           (core->event->kind == MODEL_LOAD || core->event->kind == MODEL_STORE ||
            is_mark(core->event, SIM_MARK_TX_COMMIT));
}

static bool fits_store_buffer(const sim_run_t *run, const sim_core_t *core)
{
    const model_event_t *event = core->event;
    unsigned line_size = run->machine->line_size;

    return run->machine->store_buffer > 0 && core->tx.state == SIM_TX_NONE &&
           !is_full_fence(event) && event->size <= sizeof(uint64_t) &&
           event->address % line_size + event->size <= line_size;
}

static bool needs_empty_store_buffer(const sim_run_t *run, const sim_core_t *core)
{
    const model_event_t *event = core->event;

    return is_full_fence(event) || (is_write(event) && !fits_store_buffer(run, core)) ||
           event->kind == MODEL_SLEEP || event->kind == MODEL_WAKE ||
           is_mark(event, SIM_MARK_TX_BEGIN);
}

/* Whether the access leaves memory as it is, but for what the core's fingerprint covers. */
static bool is_quiet(const sim_core_t *core)
{
    const model_event_t *event = core->event;
    unsigned thread = 0;

    if (event->kind == MODEL_PLAIN_WRITE)
        return model_region(event->address, &thread) != MODEL_HEAP && thread == core->number + 1;
    if (event->kind == MODEL_PLAIN_READ || event->kind == MODEL_LOAD)
        return true;
    uint64_t old = model_peek(event->address, event->size);
    return !sim_stores(event, old) || model_written_value(event, old) == old;
}

/* Runs a core that was parked on the line up to the time of `cause`. */
static void catch_up(sim_run_t *run, sim_core_t *core, const sim_line_t *line, bool writes,
                     const sim_unit_t *cause)
{
    if (run->catching_up || !sim_spin_disturb(run, core, line, writes, cause->time))
        return;
    run->catching_up = true;
    while (sim_precedes(&core->pipeline, cause) && sim_step(run, &core->pipeline))
        continue;
    run->catching_up = false;
    if (core->pipeline.phase == SIM_RUNNING)
        sim_schedule_put(run, &core->pipeline);
}

static void warn_siblings(sim_run_t *run, const sim_core_t *core, const sim_line_t *line,
                          bool writes, const sim_unit_t *cause)
{
    for (sim_core_t *sibling = core->sibling; sibling != core; sibling = sibling->sibling)
        catch_up(run, sibling, line, writes, cause);
}

/* Call before the unit's transaction changes the other caches. */
static void warn_holders(sim_run_t *run, const sim_unit_t *unit)
{
    const sim_line_t *line = unit->line;

    if (line->owner == SIM_NOBODY && !unit->writes)
        return;
    for (unsigned cache = sim_line_next_holder(line, 0); cache != SIM_NOBODY;
         cache = sim_line_next_holder(line, cache + 1)) {
        catch_up(run, run->by_cache[cache], line, unit->writes, unit);
        warn_siblings(run, run->by_cache[cache], line, unit->writes, unit);
    }
}

/* A store unit has its line, so stores may leave the buffer. Returns whether it has another. */
static bool drain(sim_run_t *run, sim_unit_t *unit)
{
    sim_core_t *core = unit->core;
    const sim_store_t *store = NULL;

    unit->phase = SIM_IDLE;
    sim_trace_fetch(run, unit);
    while ((store = sim_buffer_next(run, core, unit->time)) != NULL) {
        warn_siblings(run, core, store->line, true, unit);
        sim_htm_abort_others(run, core, store->line, true, unit->time);
        sim_trace_drain(run, core, store, unit->time);
        sim_buffer_commit(run, core, unit->time);
    }
    return unit->phase == SIM_RUNNING;
}

/* An access of a hardware transaction, or the taking of a line at its commit. */
static void access_in_transaction(sim_run_t *run, sim_core_t *core, sim_time_t end)
{
    sim_unit_t *unit = &core->pipeline;
    sim_time_t now = unit->time;
    bool commits = core->event->kind == MODEL_MARK;
    uint64_t reply = 0;

    if (commits)
        sim_htm_take(core, unit->line);
    else
        reply = sim_htm_access(run, core, unit->line);
    sim_trace_transactional(run, core, reply);
    if (unit->writes || core->event->kind == MODEL_LOAD)
        sim_htm_abort_others(run, core, unit->line, unit->writes, now);
    unit->time = end;
    if (!commits)
        sim_advance(run, core, reply);
}

/* The core has its line as it needs it. */
static void access_line(sim_run_t *run, sim_core_t *core)
{
    const model_event_t *event = core->event;
    sim_unit_t *unit = &core->pipeline;
    sim_line_t *line = unit->line;
    uintptr_t line_end = line->address + run->machine->line_size;
    sim_time_t end =
        sim_usable_at(run, core, line, unit->time) +
        (unit->writes && is_full_fence(event) ? run->machine->atomic : run->machine->hit);

    line->modified |= unit->writes;
    if (line->writer != core)
        line->writer = NULL;
    if (is_transactional(core)) {
        access_in_transaction(run, core, end);
        return;
    }
    if (unit->writes && core->sibling != core &&
        (event->kind == MODEL_PLAIN_WRITE || !is_quiet(core))) {
        warn_siblings(run, core, line, true, unit);
        line->writer = core;
    }
    sim_trace_access(run, core);
    sim_htm_abort_others(run, core, line, unit->writes, unit->time);
    unit->time = end;
    core->linked = is_rmw(event) && !unit->writes &&
                   sim_stores(event, model_peek(event->address, event->size));
    if (event->address + event->size > line_end)
        core->cursor = line_end;
    else if (event->kind == MODEL_LOAD)
        sim_advance(run, core, sim_read(core, event->address, event->size));
    else if (!core->linked)
        sim_advance(run, core, sim_perform(event));
}

/* A reservation is a copy of the line: the core has done nothing else since it loaded it. */
static bool lost_reservation(sim_run_t *run, sim_core_t *core)
{
    sim_unit_t *unit = &core->pipeline;

    if (!core->linked || sim_line_is_held(unit->line, core->cache))
        return false;
    sim_withdraw(run, unit);
    run->traffic.sc_failures++;
    sim_trace_note(run, core, "SC fails");
    sim_spin_forget(core);
    core->linked = false;
    unit->time += run->machine->hit;
    return true;
}

/* The line is in `core->pipeline`, with whether the core must own it. */
static bool attempt_line(sim_run_t *run, sim_core_t *core)
{
    sim_unit_t *unit = &core->pipeline;

    unit->transaction = NULL;
    if (!sim_line_permits(unit->line, core->cache, unit->writes)) {
        sim_spin_forget(core);
        return sim_request(run, unit);
    }
    if (core->tx.state != SIM_TX_NONE || core->stores.count > 0 || !is_quiet(core) ||
        sim_usable_at(run, core, unit->line, unit->time) > unit->time)
        sim_spin_forget(core);
    else if (sim_spin_note(run, core))
        return false;
    access_line(run, core);
    return true;
}

static bool attempt_in_transaction(sim_run_t *run, sim_core_t *core)
{
    const model_event_t *event = core->event;
    sim_unit_t *unit = &core->pipeline;
    bool commits = event->kind == MODEL_MARK;

    unit->line = commits ? sim_htm_next_to_take(core) : sim_find_line(run, event->address);
    if (unit->line == NULL) {
        unit->time += run->machine->atomic;
        sim_advance(run, core, sim_htm_end(run, core));
    } else if (!sim_htm_admit(run, core, unit->line, unit->time)) {
        if (!commits)
            sim_advance(run, core, 0);
    } else if (event->kind == MODEL_STORE && sim_htm_detects_at_commit(run)) {
        unit->writes = false;
        unit->transaction = NULL;
        access_in_transaction(run, core, unit->time + run->machine->hit);
    } else {
        unit->writes = event->kind != MODEL_LOAD;
        return attempt_line(run, core);
    }
    return true;
}

/* A store that enters the buffer, or a load that finds its bytes there. */
static bool use_store_buffer(sim_run_t *run, sim_core_t *core)
{
    const model_event_t *event = core->event;
    sim_unit_t *unit = &core->pipeline;

    sim_spin_forget(core);
    if (is_write(event) && core->stores.count == run->machine->store_buffer) {
        unit->phase = SIM_DRAINING;
        return false;
    }
    unit->transaction = NULL;
    sim_trace_buffered(run, core);
    if (is_write(event))
        sim_buffer_add(run, core, unit->line);
    unit->time += run->machine->hit;
    sim_advance(run, core, sim_read(core, event->address, event->size));
    return true;
}

static bool attempt_access(sim_run_t *run, sim_core_t *core)
{
    const model_event_t *event = core->event;
    sim_unit_t *unit = &core->pipeline;

    if (lost_reservation(run, core))
        return true;
    unit->line = sim_find_line(run, core->cursor);
    unit->writes = is_write(event) ||
                   (is_rmw(event) && (run->machine->atomics == SIM_INSTRUCTIONS || core->linked));
    if (is_write(event) ? fits_store_buffer(run, core) &&
                              (core->stores.count > 0 || unit->line->owner != core->cache)
                        : sim_buffer_forwards(core))
        return use_store_buffer(run, core);
    return attempt_line(run, core);
}

static bool finish_transaction(sim_run_t *run, sim_unit_t *unit)
{
    sim_core_t *core = unit->core;
    bool is_pipeline = unit == &core->pipeline;

    if (is_pipeline && is_transactional(core) &&
        !sim_htm_admit(run, core, unit->line, unit->time)) {
        sim_trace_refusal(run, core);
        sim_withdraw(run, unit);
        unit->time = unit->transaction_end;
        return true;
    }
    warn_holders(run, unit);
    sim_snoop(run, unit);
    if (is_pipeline) {
        access_line(run, core);
        return true;
    }
    sim_htm_abort_others(run, core, unit->line, true, unit->time);
    return drain(run, unit);
}

static bool start_transaction(sim_run_t *run, sim_unit_t *unit)
{
    sim_core_t *core = unit->core;
    sim_time_t now = unit->time;

    if (unit == &core->pipeline && lost_reservation(run, core))
        return true;
    /* Another request has brought the line, or the transaction that wanted it has aborted. */
    if (sim_line_permits(unit->line, core->cache, unit->writes) ||
        (unit == &core->pipeline && core->tx.state == SIM_TX_ABORTED && is_transactional(core))) {
        sim_withdraw(run, unit);
        return true;
    }
    sim_grant(run, unit);
    return unit->time > now || finish_transaction(run, unit);
}

static sim_time_t wait_time(const sim_run_t *run, sim_core_t *core)
{
    uint32_t spins = run->setup->load.no_backoff ? 1 : (uint32_t)core->event->value;
    sim_time_t time = sim_wait_time(run, &core->waiter, spins);

    sim_spin_note_wait(core, spins, time);
    return time;
}

static void step_privately(const sim_run_t *run, sim_core_t *core)
{
    const model_event_t *event = core->event;
    sim_time_t *time = &core->pipeline.time;

    if (event->kind == MODEL_WAIT_START) {
        core->waiter = pls_impl_waiter_new();
        sim_spin_forget(core);
    } else if (event->kind == MODEL_WAIT) {
        *time += wait_time(run, core);
    } else if (event->kind == MODEL_PAUSE) {
        *time += event->value * run->machine->hint +
                 (event->size < LONGEST_PAUSE_NS ? event->size : LONGEST_PAUSE_NS) * SIM_NANOSECOND;
    } else if (event->kind == MODEL_MARK) {
        sim_spin_forget(core);
        sim_advance(run, core, *time / SIM_NANOSECOND);
        return;
    } else if (is_full_fence(event)) {
        *time = sim_max(*time, core->stores.settled_at) + run->machine->atomic;
    }
    sim_advance(run, core, core->cpu.in[SIM_SAME_SOCKET]);
}

bool sim_step_is_private(const sim_unit_t *unit)
{
    const sim_core_t *core = unit->core;
    model_kind_t kind = core->event->kind;

    return unit == &core->pipeline &&
           (kind == MODEL_WAIT_START || kind == MODEL_WAIT || kind == MODEL_PAUSE ||
            kind == MODEL_LIGHT_FENCE || kind == MODEL_SOCKET ||
            is_mark(core->event, SIM_MARK_CLOCK) ||
            (kind == MODEL_FENCE && (core->stores.count == 0 || !is_full_fence(core->event))));
}

/* It interrupts every core, so it ends only once the stores made before it are visible. */
static void heavy_fence(sim_run_t *run, sim_core_t *core)
{
    if (core->fence == 0) {
        core->fence = run->stores_buffered + 1;
        core->pipeline.time += run->machine->wake;
    } else if (!sim_buffers_have_passed(run, core->fence)) {
        core->pipeline.time += run->machine->latency[SIM_SAME_CACHE];
    } else {
        core->fence = 0;
        sim_advance(run, core, 0);
    }
}

static bool attempt_other(sim_run_t *run, sim_core_t *core)
{
    sim_spin_forget(core);
    switch (core->event->kind) {
    case MODEL_MARK:
        if (!is_mark(core->event, SIM_MARK_PREFETCH))
            return sim_workload_mark(run, core);
        sim_buffer_prefetch(run, core, sim_find_line(run, core->event->value));
        sim_advance(run, core, 0);
        return true;
    case MODEL_SLEEP:
        return sim_futex_sleep(run, core);
    case MODEL_WAKE:
        sim_futex_wake(run, core);
        return true;
    case MODEL_HEAVY_FENCE:
        heavy_fence(run, core);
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

static bool attempt_event(sim_run_t *run, sim_core_t *core)
{
    sim_unit_t *unit = &core->pipeline;

    if (sim_step_is_private(unit)) {
        step_privately(run, core);
        return true;
    }
    if (needs_empty_store_buffer(run, core) && core->stores.count > 0) {
        unit->phase = SIM_DRAINING;
        return false;
    }
    if (unit->time < core->stores.settled_at && needs_empty_store_buffer(run, core)) {
        unit->time = core->stores.settled_at;
        return true;
    }
    if (is_transactional(core))
        return attempt_in_transaction(run, core);
    return core->event->kind <= MODEL_CAS ? attempt_access(run, core) : attempt_other(run, core);
}

bool sim_step(sim_run_t *run, sim_unit_t *unit)
{
    sim_core_t *core = unit->core;

    run->result->steps++;
    switch (unit->phase) {
    case SIM_QUEUED:
        return start_transaction(run, unit);
    case SIM_SNOOPING:
        return finish_transaction(run, unit);
    case SIM_ASLEEP:
        sim_futex_time_out(run, core);
        return true;
    default:
        if (unit == &core->pipeline)
            return attempt_event(run, core);
        return unit->line->owner == core->cache ? drain(run, unit) : sim_request(run, unit);
    }
}
