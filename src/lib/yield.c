#include "yield.h"

#include "os/os.h"

/* Chosen with `plsync-bench --barrier barrier --threads 8,64`, with and without neighbours. */
enum {
    /* A waiter yields this often, and for this long. */
    FEWEST_YIELDS = 4,
    YIELDING_NANOSECONDS = 50000,
    /* Under the shortest time slice, and over a turn for each of a hundred waiters. */
    SLOW_YIELD_NANOSECONDS = 600000,
    /* Bans are timed in ticks of about a millisecond, which fit in 32 bits by wrapping. */
    TICK_SHIFT = 20,
    FIRST_BAN_TICKS = 32,
    LAST_BAN_TICKS = 512,
    BAN_GROWTH = 4,
    /* A slow yield this soon after a ban shows that the stranger is still there. */
    RELAPSE_TICKS = 4
};

/* Any values will do here, so updates may be lost. */
static struct {
    PLS_CACHE_ALIGNED pls_atomic_u32 start;
    pls_atomic_u32 length;
} ban;

static uint32_t ticks_since_ban(uint64_t time)
{
    return (uint32_t)(time >> TICK_SHIFT) - pls_load(&ban.start, PLS_QUANTUM);
}

static bool is_banned(uint64_t time)
{
    return ticks_since_ban(time) < pls_load(&ban.length, PLS_QUANTUM);
}

static void ban_after(uint64_t yielded, uint64_t returned)
{
    /* One stranger delays many threads, and counts once. */
    if (is_banned(returned))
        return;
    uint32_t length = pls_load(&ban.length, PLS_QUANTUM);
    if (length == 0 || ticks_since_ban(yielded) > length + RELAPSE_TICKS)
        length = FIRST_BAN_TICKS;
    else if (length < LAST_BAN_TICKS)
        length *= BAN_GROWTH;
    pls_store(&ban.start, (uint32_t)(returned >> TICK_SHIFT), PLS_QUANTUM);
    pls_store(&ban.length, length, PLS_QUANTUM);
}

pls_impl_yielding_t pls_impl_yielding_start(void)
{
    uint64_t now = pls_impl_os_now();
    return (pls_impl_yielding_t){.allowed = !is_banned(now), .start = now, .latest = now};
}

bool pls_impl_yielding_step(pls_impl_yielding_t *yielding)
{
    if (is_banned(yielding->latest) || (yielding->yields >= FEWEST_YIELDS &&
                                        yielding->latest - yielding->start > YIELDING_NANOSECONDS))
        return false;
#ifndef PLS_IMPL_NEVER_GIVE_WAY
    pls_impl_yield();
#endif
    uint64_t now = pls_impl_os_now();
    if (now - yielding->latest > SLOW_YIELD_NANOSECONDS)
        ban_after(yielding->latest, now);
    yielding->latest = now;
    yielding->yields++;
    return true;
}
