/* Any values will do in this file's tables, so objects may collide and updates may be lost. */
#include "poll.h"

enum {
    SPINNING = 1,
    YIELDING,
    STAGES = YIELDING
};

/* Chosen with the rows `barrier-*`, `queue-*` and `ping-pong` of bench/targets.py. */
enum {
    /* A yield that takes longer has run another thread. */
    IDLE_YIELD_NANOSECONDS = 2500,
    /* One wait in this many yields at once, to learn whether spinning keeps others off the CPU. */
    WAITS_PER_TRIAL = 31,
    /* A yield that runs another thread wastes little, so this many may outlast the stage. */
    FEWEST_YIELDS = 32,
    LONGEST_YIELDING_NANOSECONDS = 1000000,
    MOST_YIELDS = 1024,

    /*
     * A failure wastes a few times what a success saves, so it raises a stage's penalty by more
     * than a success lowers it. The higher the penalty, the more waits skip the stage.
     */
    PENALTY_PER_FAILURE = 4,
    MOST_PENALTY = 36,
    /* A history is the penalty, plus this for each wait that is still to skip the stage. */
    ONE_SKIP = 64,
    OBJECT_BITS = 8,

    /* Under the shortest time slice, and over a turn for each of a hundred waiters. */
    SLOW_YIELD_NANOSECONDS = 1000000,
    /* Bans are timed in ticks of about a millisecond, which fit in 32 bits by wrapping. */
    TICK_BITS = 20,
    FIRST_BAN_TICKS = 2,
    LAST_BAN_TICKS = 512,
    BAN_GROWTH = 4,
    /* A slow yield this soon after a ban shows that the busy thread is still there. */
    RELAPSE_TICKS = 4
};

static struct {
    PLS_CACHE_ALIGNED pls_atomic_u32 histories[STAGES];
    pls_atomic_u32 crowd;
} objects[SPINNING_IS_ON ? 1 << OBJECT_BITS : 1];

static struct {
    PLS_CACHE_ALIGNED pls_atomic_u32 start;
    pls_atomic_u32 length;
} ban;

static uint32_t ticks_since_ban(uint64_t time)
{
    return (uint32_t)(time >> TICK_BITS) - pls_load(&ban.start, PLS_QUANTUM);
}

static bool is_banned(uint64_t time)
{
    return ticks_since_ban(time) < pls_load(&ban.length, PLS_QUANTUM);
}

static void ban_after(uint64_t yielded, uint64_t returned)
{
    /* One busy thread delays many waiters, and counts once. */
    if (is_banned(returned))
        return;
    uint32_t length = pls_load(&ban.length, PLS_QUANTUM);
    if (length == 0 || ticks_since_ban(yielded) > length + RELAPSE_TICKS)
        length = FIRST_BAN_TICKS;
    else if (length < LAST_BAN_TICKS)
        length *= BAN_GROWTH;
    pls_store(&ban.start, (uint32_t)(returned >> TICK_BITS), PLS_QUANTUM);
    pls_store(&ban.length, length, PLS_QUANTUM);
}

static void record_failure(pls_atomic_u32 *history)
{
    uint32_t penalty = pls_load(history, PLS_QUANTUM) % ONE_SKIP;
    uint32_t skips = (1U << penalty / PENALTY_PER_FAILURE) - 1;
    penalty = (uint32_t)earlier(penalty + PENALTY_PER_FAILURE, MOST_PENALTY);
    pls_store(history, penalty + skips * ONE_SKIP, PLS_QUANTUM);
}

static bool yield_again(pls_impl_poll_t *poll)
{
    uint64_t end =
        poll->spin.deadline + (poll->yields < FEWEST_YIELDS ? LONGEST_YIELDING_NANOSECONDS : 0);
    if (is_banned(poll->latest) || poll->latest >= earlier(end, poll->deadline) ||
        poll->yields >= MOST_YIELDS)
        return false;
#ifndef PLS_IMPL_NEVER_GIVE_WAY
    pls_impl_yield();
#endif
    uint64_t now = pls_impl_os_now();
    if (now - poll->latest > SLOW_YIELD_NANOSECONDS)
        ban_after(poll->latest, now);
    if (now - poll->latest > IDLE_YIELD_NANOSECONDS && poll->yields == 0 && !poll->is_for_mutex)
        record_failure(&poll->histories[SPINNING - 1]);
    poll->latest = now;
    poll->yields++;
    return true;
}

/* Returns false if none is left. */
static bool begin_next_stage(pls_impl_poll_t *poll)
{
    if (poll->stage == 0 && !poll->is_for_mutex && pls_impl_os_now() % WAITS_PER_TRIAL == 0)
        poll->stage = SPINNING;
    while (++poll->stage <= STAGES) {
        pls_atomic_u32 *history = &poll->histories[poll->stage - 1];
        uint32_t past = pls_load(history, PLS_QUANTUM);
        if (past < ONE_SKIP)
            break;
        pls_store(history, past - ONE_SKIP, PLS_QUANTUM);
    }
    if (poll->stage == SPINNING) {
        poll->spin = spin_for(BRIEF_SPIN_NANOSECONDS, poll->deadline);
    } else if (poll->stage == YIELDING) {
        uint64_t now = pls_impl_os_now();
        poll->spin = spin_for(SPIN_NANOSECONDS, earlier(now + SPIN_NANOSECONDS, poll->deadline));
        poll->latest = is_banned(now) ? 0 : now;
    }
    return poll->stage <= STAGES;
}

pls_impl_poll_t pls_impl_poll_start(const void *object, uint64_t deadline)
{
    /* Fibonacci hashing: the high bits are the well-mixed ones. */
    uint32_t hash = (uint32_t)(uintptr_t)object * 0x9E3779B1U >> (32 - OBJECT_BITS);
    hash %= sizeof objects / sizeof *objects;
    return (pls_impl_poll_t){.histories = objects[hash].histories,
                             .crowd = &objects[hash].crowd,
                             .deadline = deadline,
                             .spin = spin_for(0, deadline)};
}

bool pls_impl_poll(pls_impl_poll_t *poll)
{
    while (!(poll->latest != 0 ? yield_again(poll) : spin_again(&poll->spin))) {
        if (!SPINNING_IS_ON || (poll->stage != 0 && pls_impl_os_now() >= poll->deadline))
            return false;
        if (poll->stage == SPINNING || (poll->stage == YIELDING && !poll->is_for_mutex))
            record_failure(&poll->histories[poll->stage - 1]);
        if (!begin_next_stage(poll))
            return false;
    }
    return true;
}

/* It stores only a change, so that the line stays shared while polling works. */
bool pls_impl_poll_won(const pls_impl_poll_t *poll)
{
    if (!SPINNING_IS_ON)
        return true;
    pls_atomic_u32 *history = &poll->histories[poll->stage - 1];
    uint32_t penalty = pls_load(history, PLS_QUANTUM) % ONE_SKIP;
    if (penalty > 0)
        pls_store(history, penalty - 1, PLS_QUANTUM);
    return true;
}
