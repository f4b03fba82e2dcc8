#include "simulator/store_buffer.h"

#include "simulator/schedule.h"
#include "simulator/thread.h"

#include <string.h>

/* Does nothing if a unit is already at it, or none is free. */
static void fetch(sim_run_t *run, sim_core_t *core, sim_line_t *line, sim_time_t now)
{
    sim_unit_t *idle = NULL;

    for (size_t i = SIM_STORE_MISSES; i-- > 0;) {
        sim_unit_t *unit = &core->stores.units[i];
        if (unit->phase == SIM_IDLE)
            idle = unit;
        else if (unit->line == line)
            return;
    }
    if (idle == NULL)
        return;
    idle->phase = SIM_RUNNING;
    idle->time = now;
    idle->line = line;
    idle->writes = true;
    idle->transaction = NULL;
    sim_schedule_put(run, idle);
}

void sim_buffer_add(sim_run_t *run, sim_core_t *core, sim_line_t *line)
{
    const model_event_t *event = core->event;
    sim_store_t store = {
        .line = line,
        .address = event->address,
        .size = event->size,
        .value =
            event->kind == MODEL_STORE ? event->value : sim_read(core, event->address, event->size),
        .is_atomic = event->kind == MODEL_STORE,
        .serial = ++run->stores_buffered,
    };

    core->stores.entries[core->stores.count++] = store;
    sim_buffer_prefetch(run, core, line);
}

void sim_buffer_prefetch(sim_run_t *run, sim_core_t *core, sim_line_t *line)
{
    if (!sim_line_permits(line, core->cache, true))
        fetch(run, core, line, core->pipeline.time);
}

bool sim_buffer_forwards(const sim_core_t *core)
{
    const model_event_t *event = core->event;

    for (size_t i = 0; i < core->stores.count; i++) {
        const sim_store_t *store = &core->stores.entries[i];
        if (store->address <= event->address &&
            event->address + event->size <= store->address + store->size)
            return true;
    }
    return false;
}

const sim_store_t *sim_buffer_next(sim_run_t *run, sim_core_t *core, sim_time_t now)
{
    const sim_store_t *oldest = core->stores.entries;

    if (core->stores.count == 0)
        return NULL;
    if (sim_line_permits(oldest->line, core->cache, true))
        return oldest;
    fetch(run, core, oldest->line, now);
    return NULL;
}

void sim_buffer_commit(sim_run_t *run, sim_core_t *core, sim_time_t now)
{
    sim_store_buffer_t *buffer = &core->stores;
    const sim_store_t *oldest = buffer->entries;
    sim_line_t *line = oldest->line;

    model_poke(oldest->address, oldest->size, oldest->value);
    line->modified = true;
    line->writer = core;
    buffer->settled_at = sim_max(buffer->settled_at, sim_max(now, line->arrival));
    memmove(buffer->entries, oldest + 1, --buffer->count * sizeof *oldest);
    if (core->pipeline.phase == SIM_DRAINING) {
        core->pipeline.phase = SIM_RUNNING;
        core->pipeline.time = now;
        sim_schedule_put(run, &core->pipeline);
    }
}

bool sim_buffers_have_passed(const sim_run_t *run, uint64_t serial)
{
    for (const sim_core_t *core = run->cores; core < run->cores + run->core_count; core++)
        if (core->stores.count > 0 && core->stores.entries[0].serial < serial)
            return false;
    return true;
}
