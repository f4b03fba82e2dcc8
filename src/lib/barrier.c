/* The waiting and waking of barrier.h. */
#include <plsync/barrier.h>

#include "os/os.h"
#include "spin.h"
#include "yield.h"

/* Chosen with `plsync-bench --barrier barrier --threads 2,8`. */
enum {
    FIRST_SPIN_HINTS = 64,
    SKIPS_AFTER_FAILURE = 16
};

/* Spinning only repeats loads, so for plsync-check one look stands for all. */
#ifdef PLS_IMPL_MODEL_CHECKING
static const bool spinning_is_on = false;
#else
static const bool spinning_is_on = true;
#endif

static bool covers(uint32_t released, uint32_t ticket)
{
    return ticket - released > UINT32_MAX / 2;
}

static bool is_released(const pls_barrier_t *barrier, uint32_t ticket)
{
    /* Acquires everyone's work from release_round(). */
    return covers(pls_load(&barrier->released, PLS_WEAKENED(PLS_NONLOOP, PLS_ACQUIRE)), ticket);
}

/* For about as long as a yield would take, so a failure at most doubles the cost of one. */
static bool spin_briefly(pls_barrier_t *barrier, uint32_t ticket)
{
    uint32_t skips = pls_load(&barrier->skips, PLS_QUANTUM);
    for (unsigned i = 0; skips == 0 && i < FIRST_SPIN_HINTS; i++) {
        if (is_released(barrier, ticket))
            return true;
        pls_spin_hint();
    }
    pls_store(&barrier->skips, skips == 0 ? SKIPS_AFTER_FAILURE : skips - 1, PLS_QUANTUM);
    return false;
}

static bool yield_or_spin(pls_barrier_t *barrier, uint32_t ticket)
{
    pls_impl_yielding_t yielding = pls_impl_yielding_start();
    if (yielding.allowed) {
        while (!is_released(barrier, ticket)) {
            if (!pls_impl_yielding_step(&yielding))
                return false;
        }
        return true;
    }
    pls_impl_spin_t spin = pls_impl_spin_start(barrier, PLS_IMPL_NEVER);
    while (pls_impl_spin(&spin, 1)) {
        if (is_released(barrier, ticket))
            return pls_impl_spin_won(&spin);
    }
    return false;
}

static void sleep_until_released(pls_barrier_t *barrier, uint32_t ticket)
{
    /* release_round() writes and reads these two words in the other order: one sees the other. */
    pls_fetch_add(&barrier->sleepers, 1, PLS_NONLOOP);
    for (;;) {
        uint32_t released = pls_load(&barrier->released, PLS_NONLOOP);
        if (covers(released, ticket))
            break;
        pls_impl_os_wait(&barrier->released, released, PLS_IMPL_NEVER);
    }
    pls_fetch_sub(&barrier->sleepers, 1, PLS_WEAKENED(PLS_NONLOOP, PLS_RELAXED));
}

static void release_round(pls_barrier_t *barrier)
{
    pls_fetch_add(&barrier->released, barrier->threads, PLS_NONLOOP);
    if (pls_load(&barrier->sleepers, PLS_NONLOOP) != 0)
        pls_impl_os_wake_all(&barrier->released);
}

bool pls_impl_barrier_pass(pls_barrier_t *barrier)
{
    /* Rounds start at this ticket, and every `threads` after it. It is not past the one drawn. */
    uint32_t start = pls_load(&barrier->released, PLS_WEAKENED(PLS_NONLOOP, PLS_RELAXED));
    /* Releases this thread's work to the round's last arrival, which acquires everyone's. */
    uint32_t ticket = pls_fetch_add(&barrier->arrived, 1, PLS_WEAKENED(PLS_NONLOOP, PLS_ACQ_REL));
    if ((ticket + 1 - start) % barrier->threads == 0) {
        release_round(barrier);
        return true;
    }
    bool released = spinning_is_on ? spin_briefly(barrier, ticket) || yield_or_spin(barrier, ticket)
                                   : is_released(barrier, ticket);
    if (!released)
        sleep_until_released(barrier, ticket);
    return false;
}
