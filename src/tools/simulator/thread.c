#include "simulator/thread.h"

static void show_stores(sim_store_buffer_t *buffer)
{
    for (sim_store_t *store = buffer->entries; store < buffer->entries + buffer->count; store++) {
        store->covered = model_peek(store->address, store->size);
        model_poke(store->address, store->size, store->value);
    }
}

/* Reading the values back picks up a plain write, which the thread has only just made. */
static void hide_stores(sim_store_buffer_t *buffer)
{
    for (size_t i = buffer->count; i-- > 0;) {
        sim_store_t *store = &buffer->entries[i];
        store->value = model_peek(store->address, store->size);
        model_poke(store->address, store->size, store->covered);
    }
}

void sim_advance(const sim_run_t *run, sim_core_t *core, uint64_t reply)
{
    show_stores(&core->stores);
    core->event = model_resume(core->number + 1, reply);
    hide_stores(&core->stores);
    core->cursor = core->event->address;
    core->pipeline.time += (core->event->blocks - core->blocks) * run->machine->block;
    core->blocks = core->event->blocks;
}

uint64_t sim_read(sim_core_t *core, uintptr_t address, size_t size)
{
    show_stores(&core->stores);
    uint64_t value = model_peek(address, size);
    hide_stores(&core->stores);
    return value;
}

uint64_t sim_perform(const model_event_t *event)
{
    if (event->kind < MODEL_LOAD || event->kind > MODEL_CAS)
        return 0;
    uint64_t old = model_peek(event->address, event->size);
    if (sim_stores(event, old))
        model_poke(event->address, event->size, model_written_value(event, old));
    return old;
}
