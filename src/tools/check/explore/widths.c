#include "check/explore/widths.h"

#include "check/models/store_buffer.h"
#include "support/array.h"

void widths_add(widths_t *widths, width_t word)
{
    ARRAY_RESERVE(widths->words, widths->capacity, widths->count + 1);
    widths->words[widths->count++] = word;
    widths->grew = true;
}

width_t widths_find(const widths_t *widths, uintptr_t address, size_t size)
{
    width_t found = {address, size};
    for (const width_t *word = widths->words; word < widths->words + widths->count; word++)
        if (word->address <= address && address + size <= word->address + word->size &&
            word->size > found.size)
            found = *word;
    return found;
}

void widths_apply(const widths_t *widths, event_t *access)
{
    width_t word = widths_find(widths, access->address, access->size);
    access->part = access->size;
    access->offset = (uint8_t)(access->address - word.address);
    access->address = word.address;
    access->size = (uint8_t)word.size;
    if (access->kind == EVENT_WRITE && access->part != access->size) {
        access->kind = EVENT_READ;
        access->role = ROLE_MERGE;
        access->operation = MODEL_EXCHANGE;
    }
}

bool widths_hide_reordering(const graph_t *graph, const event_t *load)
{
    if (load->part == load->size || load->role != ROLE_SIMPLE || graph->model == &sc_model)
        return false;
    for (event_id id = load->previous; id != NO_EVENT && !machine_drains(&graph->events[id]);
         id = graph->events[id].previous) {
        const event_t *store = &graph->events[id];
        if (store->kind == EVENT_WRITE && store->location == load->location)
            return store->offset + store->part <= load->offset ||
                   load->offset + load->part <= store->offset;
    }
    return false;
}
