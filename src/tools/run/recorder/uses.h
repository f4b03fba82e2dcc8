/*
 * What is recorded when a thread asks for a lock, waits for it, gets it and releases it.
 *
 * The inline parts run on every call, and read no clock. Counts and waits are exact. Holds are
 * sampled: a thread times its first few of a row in each tick, and a shrinking share of the rest,
 * and gives each the weight of those that it stands for. A hold that spans two ticks is always
 * recorded, so a rare long one is not missed.
 */
#ifndef RUN_RECORDER_USES_H
#define RUN_RECORDER_USES_H

#include "run/recorder/notes.h"
#include "run/recorder/order.h"
#include "run/recorder/stacks.h"
#include "run/recorder/threads.h"

#define USE_INLINE static inline __attribute__((always_inline))
#define RARELY(condition) __builtin_expect(!!(condition), 0)

enum {
    USE_TIMED_A_TICK = 4,
    /* Until a row is contended, only a thread's first holds of it have their stacks taken. */
    USE_FIRST_STACKS = 64
};

/* A hold that has ended, to be added to the record once the lock is free. */
typedef struct {
    record_use_t use;
    uint64_t hold_ns, caused_ns;
} use_ending_t;

uint64_t use_now_ns(void);
void use_end_gap(record_thread_t *self, uint32_t row);
void use_begin_wait(record_thread_t *self, record_use_t *use, caller_t caller);
void use_end_wait(record_thread_t *self, record_use_t *use, int error, caller_t caller);
use_ending_t use_end_hold(record_thread_t *self, record_use_t *held);
void use_record_hold(record_thread_t *self, const use_ending_t *ending, caller_t caller);

/* A thread releases a lock that it is not known to hold. Returns the hold, if it is another's. */
record_use_t *use_find_elsewhere(record_thread_t *self, const void *object);

/* Makes room in a full list of held locks, if it can. */
bool use_make_room(record_thread_t *self);

USE_INLINE record_tally_t *use_tally(record_thread_t *self, const record_use_t *use)
{
    return &self->tallies[record_row_of(use->identity)];
}

USE_INLINE record_use_t *use_find(record_thread_t *self, const void *object)
{
    for (record_use_t *held = self->held + self->held_count; held-- > self->held;)
        if (held->object == object)
            return held;
    return NULL;
}

USE_INLINE void use_identify(record_thread_t *self, record_use_t *use, record_kind_t kind,
                             caller_t caller)
{
    use->identity = atomic_load_explicit(&use->note->identity, memory_order_relaxed);
    if (RARELY(!use->identity))
        use->identity = note_identify(self, use->note, use->object, kind, false, caller);
}

/* Decides whether to time the hold that is about to begin. */
USE_INLINE void use_sample(record_thread_t *self, record_use_t *use)
{
    record_tally_t *tally = use_tally(self, use);
    uint64_t tick_ns = atomic_load_explicit(&record->tick_ns, memory_order_relaxed);
    if (RARELY(tally->tick_ns != tick_ns)) {
        tally->tick_ns = tick_ns;
        tally->holds_in_tick = 0;
    }
    uint32_t period = tally->holds_in_tick++ / USE_TIMED_A_TICK + 1;
    use->weight = thread_random(self) * period >> 32 == 0 ? period : 0;
}

/* Everything that can be done before the lock is taken, where it delays no other thread. */
USE_INLINE void use_prepare(record_thread_t *self, record_use_t *use, record_kind_t kind,
                            caller_t caller)
{
    use_identify(self, use, kind, caller);
    use_sample(self, use);
    uint32_t row = record_row_of(use->identity);
    record_tally_t *tally = &self->tallies[row];
    if (RARELY(tally->released == use->object) && !use->reading)
        use_end_gap(self, row);
    if (tally->acquisitions < USE_FIRST_STACKS ||
        atomic_load_explicit(&record->was_contended[row], memory_order_relaxed))
        use->stack = stacks_whole(self, caller, STACK_MAY_MATTER);
    use->is_whole = use->stack != 0;
    if (!use->is_whole)
        use->stack = stacks_caller_only(self, caller);
    if (self->held_count && !use->tried) {
        const record_use_t *last = &self->held[self->held_count - 1];
        uint64_t edge = 2 * (2 * last->identity + use->identity) + use->reading;
        if (RARELY(edge != tally->last_edge || last->tried || last->reading)) {
            tally->last_edge = edge;
            order_note(self, use, caller);
        }
    }
}

USE_INLINE void use_begin_hold(record_thread_t *self, record_use_t *use)
{
    use->since_ns = RARELY(use->weight)
                        ? use_now_ns()
                        : atomic_load_explicit(&record->tick_ns, memory_order_relaxed);
    if (!RARELY(self->held_count == RECORD_HELD) || use_make_room(self))
        self->held[self->held_count++] = *use;
}

USE_INLINE bool use_is_long(const record_use_t *held)
{
    return held->since_ns < atomic_load_explicit(&record->previous_tick_ns, memory_order_relaxed);
}

/* Forgets a hold if there is nothing to record about it, and returns whether it did. */
USE_INLINE bool use_end_quietly(record_thread_t *self, record_use_t *held)
{
    if (held->nesting) {
        held->nesting--;
        return true;
    }
    if (held->weight || use_is_long(held) || held != &self->held[self->held_count - 1] ||
        atomic_load_explicit(&held->note->waiting, memory_order_relaxed))
        return false;
    self->held_count--;
    return true;
}

#endif
