/**
 * @file
 * Split counter: threads add to separate cache lines, and a reader sums them.
 *
 * Adding causes no traffic between CPUs. Reading costs a miss per slot, and is no snapshot. All
 * accesses are ::PLS_QUANTUM (Sinclair, Alsop and Adve, 2017). The guarantee:
 *
 * - No addition is lost. A read counts every addition that happens before it (say, in a thread
 *   that the reader has joined), and none that happens after it.
 * - Of the additions that race with a read, it counts any subset, each whole or not at all.
 * - So if no amount is negative, a read lies between the totals at its start and at its end, and
 *   one thread's reads never fall. With both signs it can return a total that never existed.
 * - The counter orders nothing. Do not use it to count references or to publish data.
 *
 * Totals wrap modulo 2^64. Use it for statistics that are updated often and read rarely.
 */
#ifndef PLS_SPLIT_COUNTER_H
#define PLS_SPLIT_COUNTER_H

#include <plsync/atomic.h>
#include <plsync/impl/einval.h>

/** One part of a counter, one cache line long. */
typedef struct {
    pls_atomic_u64 sum;                                         /**< @private */
    char padding[PLS_CACHE_LINE_SIZE - sizeof(pls_atomic_u64)]; /**< @private */
} pls_split_counter_slot_t;

/** A split counter. Set it up with pls_split_counter_init(). It needs no destroy. */
typedef struct {
    pls_split_counter_slot_t *parts; /**< @private */
    uint32_t count;                  /**< @private */
} pls_split_counter_t;

/**
 * Sets up a counter at zero on @p count slots at @p parts, which must last as long as it does.
 *
 * Returns 0, or `EINVAL` if @p parts is null or @p count is 0.
 */
PLS_INLINE int pls_split_counter_init(pls_split_counter_t *counter, pls_split_counter_slot_t *parts,
                                      unsigned count)
{
    if (parts == PLS_IMPL_NULL || count == 0)
        return PLS_IMPL_EINVAL;
    for (unsigned i = 0; i < count; i++)
        pls_store(&parts[i].sum, 0, PLS_NONCOMPETING);
    counter->parts = parts;
    counter->count = count;
    return 0;
}

PLS_INLINE pls_atomic_u64 *pls_impl_split_counter_sum(pls_split_counter_t *counter, unsigned slot)
{
    return &counter->parts[PLS_IMPL_LIKELY(slot < counter->count) ? slot : slot % counter->count]
                .sum;
}

/**
 * Adds @p amount at @p slot, modulo the number of slots. Pass a thread's or a CPU's number.
 * Threads may share a slot, which costs only speed.
 */
PLS_INLINE void pls_split_counter_add(pls_split_counter_t *counter, unsigned slot, int64_t amount)
{
    pls_fetch_add(pls_impl_split_counter_sum(counter, slot), PLS_IMPL_CAST(uint64_t, amount),
                  PLS_QUANTUM);
}

/**
 * As pls_split_counter_add(), without an atomic update. No other thread, and no signal handler,
 * may add at the same slot meanwhile, or additions are lost.
 */
PLS_INLINE void pls_split_counter_add_exclusive(pls_split_counter_t *counter, unsigned slot,
                                                int64_t amount)
{
    pls_atomic_u64 *sum = pls_impl_split_counter_sum(counter, slot);
    pls_store(sum, pls_load(sum, PLS_NONCOMPETING) + PLS_IMPL_CAST(uint64_t, amount), PLS_QUANTUM);
}

/** Returns the total, as exactly as the guarantee above allows. Never waits. */
PLS_INLINE int64_t pls_split_counter_read(const pls_split_counter_t *counter)
{
    uint64_t total = 0;
    for (uint32_t i = 0; i < counter->count; i++)
        total += pls_load(&counter->parts[i].sum, PLS_QUANTUM);
    return PLS_IMPL_CAST(int64_t, total);
}

#endif
