#include "run/recorder/record.h"

#include "support/hash.h"

#include <linux/futex.h>

/* A slot of the index holds an entry's number, under the bits of the key that did not choose it. */
#define ENTRY_BITS ((uint64_t)RECORD_INDEX - 1)

/* Threads have cells of their own, up to this many, so that counting adds little contention. */
#define SHARDS 16

record_t *record;

uint32_t record_find(uint64_t key)
{
    for (uint64_t i = key;; i++) {
        uint64_t slot = atomic_load_explicit(&record->index[i & ENTRY_BITS], memory_order_acquire);
        if (slot == 0 || (slot ^ key) <= ENTRY_BITS)
            return (uint32_t)(slot & ENTRY_BITS);
    }
}

uint32_t record_draw(_Atomic uint32_t *count, uint32_t limit)
{
    uint32_t last = atomic_load_explicit(count, memory_order_relaxed);
    while (last + 1 < limit)
        if (atomic_compare_exchange_weak(count, &last, last + 1))
            return last + 1;
    return 0;
}

uint32_t record_publish(uint64_t key, uint32_t entry)
{
    for (uint64_t i = key;; i++) {
        uint64_t slot = 0;
        if (atomic_compare_exchange_strong(&record->index[i & ENTRY_BITS], &slot,
                                           (key & ~ENTRY_BITS) | entry))
            return entry;
        if ((slot ^ key) <= ENTRY_BITS)
            return (uint32_t)(slot & ENTRY_BITS);
    }
}

uint32_t record_detail(record_event_t event)
{
    if (event.measure < CELL_WAITS)
        return event.stack;
    /* Four buckets to each power of two. */
    unsigned power = 63 - (unsigned)__builtin_clzll(event.ns | 4);
    return event.ns < 4 ? 0 : 4 * power + (uint32_t)(event.ns >> (power - 2)) % 4;
}

void record_add(record_thread_t *thread, record_event_t event)
{
    uint32_t detail = record_detail(event);
    uint64_t key = hash_word((uint64_t)detail << 32 | event.row << 16 | event.measure << 8 |
                             (thread->number % SHARDS + 1));
    uint32_t number = record_find(key);
    if (!number) {
        /* Stacks are without number, and must leave room for the histograms. */
        uint32_t limit = event.measure < CELL_WAITS ? RECORD_CELLS / 4 * 3 : RECORD_CELLS;
        number = record_draw(&record->cell_count, limit);
        if (!number) {
            thread->dropped[DROP_CELLS]++;
            return;
        }
        record->cells[number].measure = event.measure;
        record->cells[number].row = event.row;
        record->cells[number].detail = detail;
        number = record_publish(key, number);
    }
    record_cell_t *cell = &record->cells[number];
    atomic_fetch_add_explicit(&cell->count, event.weight, memory_order_relaxed);
    atomic_fetch_add_explicit(&cell->total_ns, event.ns * event.weight, memory_order_relaxed);
    uint64_t longest = atomic_load_explicit(&cell->longest_ns, memory_order_relaxed);
    while (longest < event.ns &&
           !atomic_compare_exchange_weak(&cell->longest_ns, &longest, event.ns))
        continue;
}

bool record_thread_has_ended(uint32_t number)
{
    return __atomic_load_n(&record->owners[number].__data.__lock, __ATOMIC_ACQUIRE) &
           FUTEX_OWNER_DIED;
}
