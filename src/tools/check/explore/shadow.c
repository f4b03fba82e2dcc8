#include "check/explore/shadow.h"

#include "check/models/memory_model.h"
#include "support/array.h"
#include "support/hash.h"

#include <stdlib.h>

enum {
    WORD = 8,
    NONE = -1,
    FIRST_TABLE_SIZE = 1024
};

typedef struct {
    step_id step;
    int32_t next;
    moment_t time;
    uint8_t thread;
    uint8_t bytes; /* A bit for each byte of the word. */
    uint8_t width;
    bool writes, atomic, frees;
} record_t;

typedef struct {
    uintptr_t word;
    uint64_t generation; /* The cell is empty unless this is the table's. */
    int32_t records, bindings;
} cell_t;

struct shadow {
    cell_t *cells;
    size_t size, used;
    uint64_t generation;
    record_t *records;
    int32_t record_count, record_capacity;
    binding_t *bindings;
    int32_t binding_count, binding_capacity;
};

shadow_t *shadow_new(void)
{
    shadow_t *shadow = cli_alloc(1, sizeof *shadow);
    shadow->size = FIRST_TABLE_SIZE;
    shadow->cells = cli_alloc(shadow->size, sizeof *shadow->cells);
    shadow->generation = 1;
    return shadow;
}

void shadow_free(shadow_t *shadow)
{
    free(shadow->cells);
    free(shadow->records);
    free(shadow->bindings);
    free(shadow);
}

void shadow_reset(shadow_t *shadow)
{
    shadow->generation++;
    shadow->used = 0;
    shadow->record_count = shadow->binding_count = 0;
}

static cell_t *slot_for(const shadow_t *shadow, uintptr_t word)
{
    size_t i = (size_t)((uint64_t)word * HASH_MULTIPLIER >> 36);
    for (;; i++) {
        cell_t *cell = &shadow->cells[i & (shadow->size - 1)];
        if (cell->generation != shadow->generation || cell->word == word)
            return cell;
    }
}

static void grow(shadow_t *shadow)
{
    cell_t *old = shadow->cells;
    size_t old_size = shadow->size;
    shadow->size *= 2;
    shadow->cells = cli_alloc(shadow->size, sizeof *shadow->cells);
    for (size_t i = 0; i < old_size; i++)
        if (old[i].generation == shadow->generation)
            *slot_for(shadow, old[i].word) = old[i];
    free(old);
}

static cell_t *cell_at(shadow_t *shadow, uintptr_t address)
{
    if (2 * shadow->used > shadow->size)
        grow(shadow);
    cell_t *cell = slot_for(shadow, address / WORD);
    if (cell->generation != shadow->generation) {
        *cell = (cell_t){address / WORD, shadow->generation, NONE, NONE};
        shadow->used++;
    }
    return cell;
}

static uint8_t bytes_of(uintptr_t address, size_t size)
{
    return (uint8_t)(((1U << (size < WORD ? size : WORD)) - 1) << address % WORD);
}

static void unbind(shadow_t *shadow, cell_t *cell, uint8_t bytes)
{
    for (int32_t *link = &cell->bindings; *link != NONE;) {
        binding_t *binding = &shadow->bindings[*link];
        if (binding->bytes & bytes)
            *link = binding->next;
        else
            link = &binding->next;
    }
}

static binding_t *find_binding(const shadow_t *shadow, const cell_t *cell, uint8_t bytes,
                               size_t size)
{
    for (int32_t i = cell->bindings; i != NONE; i = shadow->bindings[i].next)
        if (shadow->bindings[i].bytes == bytes && shadow->bindings[i].size == size)
            return &shadow->bindings[i];
    return NULL;
}

binding_t *shadow_binding(shadow_t *shadow, uintptr_t address, size_t size)
{
    return find_binding(shadow, cell_at(shadow, address), bytes_of(address, size), size);
}

binding_t *shadow_bind(shadow_t *shadow, uintptr_t address, size_t size, int32_t location)
{
    cell_t *cell = cell_at(shadow, address);
    uint8_t bytes = bytes_of(address, size);
    binding_t *binding = find_binding(shadow, cell, bytes, size);
    if (binding && binding->location == location)
        return binding;
    unbind(shadow, cell, bytes);
    ARRAY_RESERVE(shadow->bindings, shadow->binding_capacity, shadow->binding_count + 1);
    shadow->bindings[shadow->binding_count] =
        (binding_t){location, NO_EVENT, cell->bindings, bytes, (uint8_t)size};
    cell->bindings = shadow->binding_count++;
    return &shadow->bindings[cell->bindings];
}

/* Whether some load among the causes of `after` saw the write, or a later one. */
static bool was_seen(const graph_t *graph, const event_t *write, const event_t *after)
{
    for (event_id id = graph->locations[write->location].latest_access; id != NO_EVENT;
         id = graph->events[id].earlier_access) {
        const event_t *read = &graph->events[id];
        if (read->kind == EVENT_READ && read->thread != write->thread &&
            view_has(&after->causes, read) && graph_rank(graph, read->source) >= write->rank)
            return true;
    }
    return false;
}

static bool is_ordered(const graph_t *graph, const record_t *record, const access_t *access,
                       const step_t *steps)
{
    if (record->thread == access->thread ||
        record->time <= access->after->happened.of[record->thread])
        return true;
    if (!graph->model->loads_stay_in_order)
        return false;
    if (!record->writes)
        return record->time <= access->after->causes.of[record->thread];
    const event_t *event = &graph->events[steps[record->step].event];
    return record->atomic && event->kind == EVENT_WRITE && was_seen(graph, event, access->after);
}

bool shadow_is_ordered(const graph_t *graph, const access_t *earlier, const access_t *access,
                       const step_t *steps)
{
    record_t record = {.step = earlier->step,
                       .time = earlier->time,
                       .thread = earlier->thread,
                       .writes = earlier->writes,
                       .atomic = earlier->atomic};
    return is_ordered(graph, &record, access, steps);
}

bool shadow_was_written(shadow_t *shadow, uintptr_t address, size_t size)
{
    for (int32_t i = cell_at(shadow, address)->records; i != NONE; i = shadow->records[i].next)
        if (shadow->records[i].writes && (shadow->records[i].bytes & bytes_of(address, size)) != 0)
            return true;
    return false;
}

void shadow_forget(shadow_t *shadow, uintptr_t address, size_t size)
{
    for (uintptr_t at = address; at < address + size; at += WORD) {
        cell_t *cell = cell_at(shadow, at);
        cell->records = cell->bindings = NONE;
    }
}

static conflict_kind_t compare(const graph_t *graph, const record_t *record, const access_t *access,
                               uint8_t bytes, const step_t *steps)
{
    if ((record->bytes & bytes) == 0)
        return CONFLICT_NONE;
    if (record->frees)
        return CONFLICT_FREED;
    bool both_atomic = record->atomic && access->atomic;
    bool harmless =
        both_atomic ? record->width == access->width : !record->writes && !access->writes;
    if (harmless || is_ordered(graph, record, access, steps))
        return CONFLICT_NONE;
    return both_atomic ? CONFLICT_MIXED_SIZE : CONFLICT_RACE;
}

/* Whether anything that would race with the record would also race with the access. */
static bool supersedes(const access_t *access, uint8_t bytes, const record_t *record)
{
    if (access->writes && !access->atomic)
        return (record->bytes & ~bytes) == 0;
    return record->bytes == bytes && record->thread == access->thread &&
           record->writes == access->writes && record->width == access->width;
}

static conflict_t access_word(shadow_t *shadow, const graph_t *graph, const access_t *access,
                              cell_t *cell, uint8_t bytes, const step_t *steps)
{
    int32_t slot = NONE;
    for (int32_t *link = &cell->records; *link != NONE;) {
        record_t *record = &shadow->records[*link];
        conflict_kind_t kind = compare(graph, record, access, bytes, steps);
        if (kind != CONFLICT_NONE)
            return (conflict_t){kind, record->step};
        if (supersedes(access, bytes, record)) {
            slot = *link;
            *link = record->next;
        } else {
            link = &record->next;
        }
    }
    if (slot == NONE) {
        ARRAY_RESERVE(shadow->records, shadow->record_capacity, shadow->record_count + 1);
        slot = shadow->record_count++;
    }
    shadow->records[slot] =
        (record_t){access->step,  cell->records,  access->time,   access->thread, bytes,
                   access->width, access->writes, access->atomic, access->frees};
    cell->records = slot;
    if (access->writes && !access->atomic)
        unbind(shadow, cell, bytes);
    return (conflict_t){CONFLICT_NONE, NO_STEP};
}

conflict_t shadow_access(shadow_t *shadow, const graph_t *graph, const access_t *access,
                         const step_t *steps)
{
    conflict_t conflict = {CONFLICT_NONE, NO_STEP};
    uintptr_t end = access->address + access->size;
    for (uintptr_t at = access->address; at < end && conflict.kind == CONFLICT_NONE;) {
        size_t size = WORD - at % WORD < end - at ? WORD - at % WORD : end - at;
        conflict =
            access_word(shadow, graph, access, cell_at(shadow, at), bytes_of(at, size), steps);
        at += size;
    }
    return conflict;
}
