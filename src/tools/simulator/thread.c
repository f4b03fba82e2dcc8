#include "simulator/thread.h"

void sim_advance(const sim_run_t *run, sim_core_t *core, uint64_t reply)
{
    core->event = model_resume(core->number + 1, reply);
    core->cursor = core->event->address;
    core->time += (core->event->blocks - core->blocks) * run->machine->block;
    core->blocks = core->event->blocks;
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
