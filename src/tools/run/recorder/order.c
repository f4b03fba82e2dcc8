/*
 * Edges join single locks, not rows: a program that locks the nodes of a list hand over hand is
 * right, and one that locks two accounts in either order is wrong.
 */
#include "run/recorder/order.h"

#include "run/recorder/stacks.h"
#include "support/hash.h"

/* So that a table of a million locks does not take all the edges. */
#define EDGES_OF_A_ROW_PAIR 1024

/* The address tells apart copies of one initialized lock. */
static record_end_t end_of(const record_use_t *use)
{
    return (record_end_t){use->identity * HASH_MULTIPLIER + (uintptr_t)use->object,
                          record_row_of(use->identity), use->stack, use->reading};
}

static uint64_t key_of(record_end_t held, record_end_t wanted)
{
    return hash_mix(held.lock + held.reading, wanted.lock + wanted.reading);
}

static bool has_room(record_end_t held, record_end_t wanted)
{
    uint64_t key = hash_mix(~(uint64_t)held.row, wanted.row);
    uint32_t pair = record_find(key);
    if (!pair && (pair = record_draw(&record->row_pair_count, RECORD_ROW_PAIRS)))
        pair = record_publish(key, pair);
    return pair && record_draw(&record->edges_of_row_pair[pair], EDGES_OF_A_ROW_PAIR);
}

static void add_edge(record_thread_t *self, record_end_t held, record_end_t wanted, caller_t caller)
{
    uint64_t key = key_of(held, wanted);
    if (record_find(key))
        return;
    bool worth_keeping = has_room(held, wanted) || record_find(key_of(wanted, held));
    uint32_t number = worth_keeping ? record_draw(&record->edge_count, RECORD_EDGES) : 0;
    if (!number) {
        self->dropped[DROP_EDGES]++;
        return;
    }
    wanted.stack = stacks_capture(self, caller, STACK_MATTERS);
    record->edges[number] = (record_edge_t){held, wanted};
    record_publish(key, number);
}

void order_note(record_thread_t *self, const record_use_t *wanted, caller_t caller)
{
    /* What was held before the last lock that was waited for already has a path to that one. */
    for (const record_use_t *held = self->held + self->held_count; held-- > self->held;) {
        if (held->object && held->object != wanted->object) {
            add_edge(self, end_of(held), end_of(wanted), caller);
            if (!held->tried && !held->reading)
                return;
        }
    }
}
