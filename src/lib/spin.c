#include "spin.h"

#include <plsync/impl/process.h>

#include "os/os.h"

enum {
    SPIN_NANOSECONDS = 60000,
    HINTS_PER_CLOCK_READING = 32,
    /*
     * A failure wastes a few times what a success saves, so it raises an object's doubt by more
     * than a success lowers it. The higher the doubt, the more spins a failure cancels.
     */
    DOUBT_PER_FAILURE = 4,
    MOST_DOUBT = 36,
    /* A history is the doubt, plus this for each spin still to skip. */
    ONE_SKIP = 64
};

/* Spinning only repeats loads, so it adds no behaviour for plsync-check to explore. */
#ifdef PLS_IMPL_MODEL_CHECKING
static const bool spinning_is_on = false;
#else
static const bool spinning_is_on = true;
#endif

/* Any value will do here, so objects may collide and updates may be lost. */
static struct {
    PLS_CACHE_ALIGNED pls_atomic_u32 history;
} objects[PLS_IMPL_BUCKETS];

pls_impl_spin_t pls_impl_spin_start(const void *object, uint64_t deadline)
{
    pls_impl_spin_t spin = {.deadline = deadline};
    if (!spinning_is_on)
        return spin;
    pls_atomic_u32 *history = &objects[pls_impl_bucket_index(object)].history;
    uint32_t past = pls_load(history, PLS_QUANTUM);
    if (past >= ONE_SKIP)
        pls_store(history, past - ONE_SKIP, PLS_QUANTUM);
    else
        spin.history = history;
    return spin;
}

static void record_failure(pls_atomic_u32 *history)
{
    uint32_t doubt = pls_load(history, PLS_QUANTUM) % ONE_SKIP;
    uint32_t skips = (1U << doubt / DOUBT_PER_FAILURE) - 1;
    doubt = doubt + DOUBT_PER_FAILURE < MOST_DOUBT ? doubt + DOUBT_PER_FAILURE : MOST_DOUBT;
    pls_store(history, doubt + skips * ONE_SKIP, PLS_QUANTUM);
}

/* The shortest waits end before the clock is first read. */
static bool has_time(pls_impl_spin_t *spin)
{
    if (spin->hints < HINTS_PER_CLOCK_READING)
        return true;
    spin->hints = 0;
    uint64_t now = pls_impl_os_now();
    if (spin->end == 0)
        spin->end = now + SPIN_NANOSECONDS;
    if (now >= spin->end)
        record_failure(spin->history);
    return now < spin->end && now < spin->deadline;
}

bool pls_impl_spin(pls_impl_spin_t *spin, uint32_t hints)
{
    if (spin->history == NULL || !has_time(spin)) {
        spin->history = NULL;
        return false;
    }
    spin->hints += hints;
    for (; hints > 0; hints--)
        pls_spin_hint();
    return true;
}

/* These two store only a change, so that the line stays shared while spinning works. */

bool pls_impl_spin_won(pls_impl_spin_t *spin)
{
    uint32_t doubt = spin->history == NULL ? 0 : pls_load(spin->history, PLS_QUANTUM) % ONE_SKIP;
    if (doubt > 0)
        pls_store(spin->history, doubt - 1, PLS_QUANTUM);
    return true;
}

void pls_impl_spin_afresh(const void *object)
{
    pls_atomic_u32 *history = &objects[pls_impl_bucket_index(object)].history;
    if (spinning_is_on && pls_load(history, PLS_QUANTUM) != 0)
        pls_store(history, 0, PLS_QUANTUM);
}
