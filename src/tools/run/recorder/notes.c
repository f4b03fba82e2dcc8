#include "run/recorder/notes.h"

#include "run/interpose/process.h"
#include "run/recorder/stacks.h"
#include "support/hash.h"

_Static_assert(sizeof(record_note_t) == sizeof(__pthread_list_t), "a note fits in a mutex");
_Static_assert(offsetof(pthread_rwlock_t, __data.__flags) - sizeof(record_note_t) >
                   offsetof(pthread_rwlock_t, __data.__shared),
               "a note fits in an rwlock's padding");

/* The table. */

enum {
    TABLE_BITS = 21,
    LONGEST_PROBE = 64,
    VACATED = 1
};

struct entry {
    _Atomic uintptr_t object;
    record_note_t note;
};

static void *_Atomic table;

/* Neighbours in memory are neighbours in the table, so that few of its pages are touched. */
static struct entry *probe(uintptr_t object, size_t step)
{
    struct entry *entries = table;
    if (!entries)
        entries = process_map_once(&table, sizeof *entries << TABLE_BITS, PROCESS_INHERITED);
    size_t start = hash_mix(step, object >> 8) + (object >> 2) % 64;
    return &entries[start % (1U << TABLE_BITS)];
}

static struct entry *find(uintptr_t object)
{
    for (size_t step = 0; step < LONGEST_PROBE; step++) {
        struct entry *entry = probe(object, step);
        uintptr_t found = atomic_load_explicit(&entry->object, memory_order_acquire);
        if (found == object || found == 0)
            return found ? entry : NULL;
    }
    return NULL;
}

record_note_t *note_in_table(const volatile void *object, record_kind_t kind)
{
    struct entry *entry = find((uintptr_t)object);
    for (size_t step = 0; !entry && step < LONGEST_PROBE; step++) {
        struct entry *next = probe((uintptr_t)object, step);
        uintptr_t found = next->object;
        if ((found <= VACATED &&
             atomic_compare_exchange_strong(&next->object, &found, (uintptr_t)object)) ||
            found == (uintptr_t)object)
            entry = next;
    }
    if (!entry) {
        static record_note_t overflow[KIND_LAST + 1];
        overflow[kind].identity = kind;
        return &overflow[kind];
    }
    /* The memory held an object of another kind, which was not destroyed. */
    uint64_t identity = atomic_load_explicit(&entry->note.identity, memory_order_relaxed);
    if (identity && record->rows[record_row_of(identity)].kind != kind)
        entry->note.identity = 0;
    return &entry->note;
}

void note_forget(const volatile void *object)
{
    struct entry *entry = table ? find((uintptr_t)object) : NULL;
    if (entry) {
        atomic_store_explicit(&entry->note.identity, 0, memory_order_relaxed);
        atomic_store_explicit(&entry->object, VACATED, memory_order_release);
    }
}

/* Rows. */

/* Past this many static objects from one site, they are taken for an array. */
#define STATICS_OF_A_SITE 16

static uint32_t row_number(uint64_t key, const record_row_t *row, uint32_t limit)
{
    uint32_t number = record_find(key);
    if (number || !(number = record_draw(&record->row_count, limit)))
        return number;
    record->rows[number].kind = row->kind;
    record->rows[number].stack = row->stack;
    record->rows[number].initialized = row->initialized;
    return record_publish(key, number);
}

static uint32_t row_of_site(const record_row_t *row, bool is_static, uint32_t limit)
{
    uint64_t traits = 4U * row->kind + 2U * row->initialized + is_static;
    return row_number(hash_mix(record->stacks[row->stack].site, traits), row, limit);
}

static void include_place(record_row_t *row, record_place_t place)
{
    record_place_t seen = row->lowest;
    while ((!seen || place < seen) && !atomic_compare_exchange_weak(&row->lowest, &seen, place))
        continue;
    seen = row->highest;
    while (place > seen && !atomic_compare_exchange_weak(&row->highest, &seen, place))
        continue;
}

static uint32_t choose_row(record_thread_t *self, record_row_t *row, record_place_t place,
                           caller_t caller)
{
    uint64_t own_key = hash_mix(place, row->kind);
    uint32_t number = place ? record_find(own_key) : 0;
    if (number)
        return number;
    row->stack = stacks_capture(self, caller, STACK_MATTERS);
    number = row_of_site(row, place != 0, RECORD_ROWS / 4 * 3);
    if (!number) {
        row->stack = stacks_caller_only(self, caller);
        number = row_of_site(row, place != 0, RECORD_ROWS);
    }
    if (number && place && record->rows[number].statics++ < STATICS_OF_A_SITE) {
        uint32_t own = row_number(own_key, row, RECORD_ROWS / 8 * 7);
        number = own ? own : number;
    }
    if (number && place)
        include_place(&record->rows[number], place);
    return number ? number : row->kind;
}

uint64_t note_identify(record_thread_t *self, record_note_t *note, const void *object,
                       record_kind_t kind, bool initialized, caller_t caller)
{
    record_row_t row = {.kind = kind, .initialized = initialized};
    uint32_t number = choose_row(self, &row, stacks_place(object), caller);
    uint64_t identity = (++self->serial * RECORD_THREADS + self->number) * RECORD_ROWS + number;
    uint64_t first = 0;
    if (initialized) {
        atomic_store_explicit(&note->waiting, 0, memory_order_relaxed);
        atomic_store_explicit(&note->identity, identity, memory_order_relaxed);
    } else if (!atomic_compare_exchange_strong(&note->identity, &first, identity)) {
        return first;
    }
    self->tallies[number].objects++;
    return identity;
}

/*
 * Waiters.
 *
 * `waiting` holds the number of waiters, n, and the sum of the times from which each has waited, S.
 * At time t they have waited n t - S between them. The holder is charged with that when it
 * releases, and sets S to n t. So each holder answers for the waiting that went on while it held
 * the lock, and none for the time that a free lock spends waking a sleeper.
 *
 *     | S, modulo 2^44 units | the process, modulo 2^8 | n, 12 bits |
 *
 * The process tells a child of fork() that the waiters are not its own.
 */
enum {
    NS_A_UNIT = 16,
    PROCESS_SHIFT = 12,
    SUM_SHIFT = 20
};

uint64_t note_step(const record_thread_t *self, record_note_t *note, note_step_t step,
                   uint64_t now_ns)
{
    const uint64_t process = (uint8_t)self->process;
    const uint64_t now = now_ns / NS_A_UNIT << SUM_SHIFT;
    uint64_t seen = atomic_load_explicit(&note->waiting, memory_order_relaxed);
    for (;;) {
        uint64_t word = (uint8_t)(seen >> PROCESS_SHIFT) == process ? seen : 0;
        uint64_t waiters = word % (1U << PROCESS_SHIFT);
        uint64_t waited = waiters * now - (word >> SUM_SHIFT << SUM_SHIFT);
        if (step == NOTE_ARRIVES)
            waiters++;
        else if (step != NOTE_RELEASES && waiters > 0)
            waiters--;
        uint64_t kept = step == NOTE_ARRIVES || step == NOTE_GIVES_UP ? waited : 0;
        word = (waiters * now - kept) | waiters;
        if (atomic_compare_exchange_weak(&note->waiting, &seen,
                                         word ? word | process << PROCESS_SHIFT : 0))
            /* Threads read the clock in one order and get here in another. */
            return (int64_t)waited < 0 ? 0 : (waited >> SUM_SHIFT) * NS_A_UNIT;
    }
}
