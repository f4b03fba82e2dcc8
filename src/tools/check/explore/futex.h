/* Futex wait and wake, as events on words that only the kernel sees. */
#ifndef CHECK_EXPLORE_FUTEX_H
#define CHECK_EXPLORE_FUTEX_H

#include "check/explore/execution.h"

/* The kernel's words have addresses that no program can use. */
#define FUTEX_KERNEL_BIT ((uintptr_t)1 << (8 * sizeof(uintptr_t) - 1))

static inline bool futex_owns(uintptr_t address)
{
    return (address & FUTEX_KERNEL_BIT) != 0;
}

/* The futex word whose queue a ROLE_SLEEP_ENQUEUE or ROLE_WAKE_DEQUEUE event accesses. */
static inline uintptr_t futex_word_of(const event_t *event)
{
    return event->address & ~FUTEX_KERNEL_BIT;
}

/* Whether a ROLE_SLEEP_TEST read made its sleep time out. */
static inline bool futex_timed_out(const event_t *read)
{
    return read->timed && read->variant == 1;
}

/* Whether a kernel read that saw this write would leave its thread asleep or discarded. */
bool futex_would_stop(const graph_t *graph, const event_t *read, event_id write);

/* Describes the next event of `event->thread`, which is inside a futex call. */
void futex_describe_next(const execution_t *execution, event_t *event);

/* Takes account of a kernel event. Returns true, and the call's result, if it was the last. */
bool futex_perform(execution_t *execution, const event_t *event, uint64_t *reply);

#endif
