#include "run/recorder/uses.h"

#include <errno.h>

/* A thread that has not come back to a lock by then may have its gap timed on another. */
#define LONGEST_GAP_NS 100000000
#define WORTH_UNWINDING_NS 500000

uint64_t use_now_ns(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * 1000000000 + (uint64_t)now.tv_nsec;
}

static uint64_t elapsed(uint64_t from_ns, uint64_t to_ns)
{
    return to_ns > from_ns ? to_ns - from_ns : 0;
}

void use_end_gap(record_thread_t *self, uint32_t row)
{
    record_tally_t *tally = &self->tallies[row];
    tally->released = NULL;
    record_add(self, (record_event_t){CELL_GAPS, row, 0, tally->released_weight,
                                      elapsed(tally->released_ns, use_now_ns())});
}

static stack_need_t need_after(uint64_t lost_ns)
{
    return lost_ns > WORTH_UNWINDING_NS ? STACK_COST_TIME : STACK_MATTERS;
}

static bool is_lock(uint32_t row)
{
    return record->rows[row].kind < KIND_CONDITION;
}

void use_begin_wait(record_thread_t *self, record_use_t *use, caller_t caller)
{
    uint32_t row = record_row_of(use->identity);
    uint64_t now_ns = use_now_ns();
    record_event_t last = self->waited;
    self->waited.weight = 0;
    if (last.weight) {
        record_add(self, last);
        record_add(self, record_length_of(last));
    }
    if (is_lock(row)) {
        note_step(self, use->note, NOTE_ARRIVES, now_ns);
        if (!atomic_load_explicit(&record->was_contended[row], memory_order_relaxed))
            record->was_contended[row] = true;
    }
    if (!use->is_whole) {
        uint32_t stack = stacks_whole(self, caller, STACK_MATTERS);
        use->is_whole = stack != 0;
        use->stack = stack ? stack : stacks_caller_only(self, caller);
    }
    self->waiting = *use;
    self->waiting.since_ns = now_ns;
}

void use_end_wait(record_thread_t *self, record_use_t *use, int error, caller_t caller)
{
    uint32_t row = record_row_of(use->identity);
    record_tally_t *tally = &self->tallies[row];
    bool succeeded = error == 0 || error == EOWNERDEAD;
    uint64_t now_ns = use_now_ns();
    uint64_t wait_ns = elapsed(self->waiting.since_ns, now_ns);
    self->waiting.object = NULL;
    if (is_lock(row))
        note_step(self, use->note, succeeded ? NOTE_ACQUIRES : NOTE_GIVES_UP, now_ns);
    if (!succeeded && error != ETIMEDOUT)
        return;
    ++*(succeeded ? &tally->contended : &tally->timeouts);
    tally->wait_ns += wait_ns;
    if (!use->is_whole)
        use->stack = stacks_capture(self, caller, need_after(wait_ns));
    self->waited = (record_event_t){CELL_WAITER, row, use->stack, 1, wait_ns};
}

static void close_up(record_thread_t *self)
{
    uint32_t kept = 0;
    while (kept < self->held_count && self->held[kept].object)
        kept++;
    for (uint32_t i = kept; i < self->held_count; i++)
        if (self->held[i].object)
            self->held[kept++] = self->held[i];
    self->held_count = kept;
}

bool use_make_room(record_thread_t *self)
{
    close_up(self);
    if (self->held_count < RECORD_HELD)
        return true;
    self->untracked++;
    self->dropped[DROP_HOLDS]++;
    return false;
}

record_use_t *use_find_elsewhere(record_thread_t *self, const void *object)
{
    if (self->untracked) {
        self->untracked--;
        return NULL;
    }
    for (uint32_t number = 1; number <= record->thread_count; number++) {
        record_thread_t *other = &record->threads[number];
        record_use_t *held = other->process == self->process ? use_find(other, object) : NULL;
        if (held)
            return held;
    }
    return NULL;
}

use_ending_t use_end_hold(record_thread_t *self, record_use_t *held)
{
    uint64_t now_ns = use_now_ns();
    use_ending_t ending = {.use = *held, .hold_ns = elapsed(record_start_of(held), now_ns)};
    if (atomic_load_explicit(&held->note->waiting, memory_order_relaxed))
        ending.caused_ns = note_step(self, held->note, NOTE_RELEASES, now_ns);
    held->object = NULL;
    close_up(self);
    return ending;
}

void use_record_hold(record_thread_t *self, const use_ending_t *ending, caller_t caller)
{
    const record_use_t *use = &ending->use;
    uint32_t row = record_row_of(use->identity);
    if (ending->caused_ns) {
        /* Failing that of the lock, the unlock's stack shows who held it. */
        uint32_t stack = use->is_whole
                             ? use->stack
                             : stacks_capture(self, caller, need_after(ending->caused_ns));
        record_add(self, (record_event_t){CELL_HOLDER, row, stack, 1, ending->caused_ns});
    }
    uint32_t weight = use_is_long(use) ? 1 : use->weight;
    if (weight)
        record_add(self, (record_event_t){use->reading ? CELL_READ_HOLDS : CELL_HOLDS, row, 0,
                                          weight, ending->hold_ns});

    record_tally_t *tally = &self->tallies[row];
    if (use->weight && !use->reading &&
        (!tally->released || elapsed(tally->released_ns, use->since_ns) > LONGEST_GAP_NS)) {
        tally->released = use->object;
        tally->released_weight = use->weight;
        tally->released_ns = use_now_ns();
    }
}
