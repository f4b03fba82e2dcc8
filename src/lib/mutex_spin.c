/*
 * Moving a mutex and its data to another CPU pays only if the last holder has something else to do
 * meanwhile. If it comes straight back, the two threads just take turns at missing the cache, and
 * one alone is faster. So a waiter that finds the mutex free marks it, and takes it only if the
 * mark survives for about the time of a cache miss. Losing it tells the waiter to stay away.
 *
 * A miss takes five times as long between distant CPUs as between neighbours, so the waiter times
 * its own. With a fixed watch, a distant holder's return comes too late to be seen.
 *
 * That test takes time while the mutex is idle. So one that succeeds also stands for the next ones.
 */
#include "mutex_spin.h"

#include "os/os.h"
#include "spin.h"
#include "timing.h"

/* In spin hints. Chosen with `plsync-bench --lock mutex --threads 2,8`, with gaps under 500 ns. */
enum {
    SHORTEST_PAUSE = 2,
    LONGEST_PAUSE = 128,
    FIRST_PENALTY = 16,
    LAST_PENALTY = 1024
};

enum {
    /* These end a watch that an interrupt or a coarse clock has made too long. */
    LONGEST_WATCH_NANOSECONDS = 500,
    MOST_CLOCK_READINGS = 64,
    CREDIT_PER_WATCH = 64,
    ACCOUNTS = PLS_IMPL_BUCKETS
};

/* For each CPU, how many watches it may skip. Any value will do, so updates may be lost. */
static struct {
    PLS_CACHE_ALIGNED pls_atomic_u32 credit;
} accounts[ACCOUNTS];

/* Not thread-local data, whose first use may allocate. */
static pls_atomic_u32 *own_credit(void)
{
    uint32_t cpu = pls_impl_os_cpu();
    uint32_t index = cpu != 0 ? cpu % ACCOUNTS : pls_impl_bucket_index(pls_impl_os_thread());
    return &accounts[index].credit;
}

static bool looks_free(const pls_mutex_t *mutex)
{
    return pls_load(&mutex->word, PLS_HINT) != PLS_IMPL_MUTEX_HELD;
}

/* Waits half as long as the look and the mark took. */
static void watch(uint64_t looked_at)
{
    uint64_t now = pls_impl_os_now();
    uint64_t end = now + earlier((now - looked_at) / 2, LONGEST_WATCH_NANOSECONDS);
    for (int i = 0; i < MOST_CLOCK_READINGS && now < end; i++)
        now = pls_impl_os_now();
}

static bool watch_and_take(pls_mutex_t *mutex, uint64_t looked_at)
{
    uint32_t seen = PLS_IMPL_MUTEX_FREE;
    if (!pls_cas(&mutex->word, &seen, PLS_IMPL_MUTEX_WATCHED,
                 PLS_WEAKENED(PLS_SYNC, PLS_RELAXED)) &&
        seen == PLS_IMPL_MUTEX_HELD)
        return false;
    watch(looked_at);
    seen = PLS_IMPL_MUTEX_WATCHED;
    /* Pairs with the store that freed the mutex: the mark, an RMW, passes its release on. */
    return pls_cas(&mutex->word, &seen, PLS_IMPL_MUTEX_HELD, PLS_LOOP);
}

bool pls_impl_mutex_take_if_left(pls_mutex_t *mutex)
{
    uint64_t looked_at = pls_impl_os_now();
    return looks_free(mutex) && watch_and_take(mutex, looked_at);
}

static uint32_t at_most(uint32_t limit, uint32_t value)
{
    return value < limit ? value : limit;
}

static bool take_with_watch(pls_mutex_t *mutex, pls_atomic_u32 *account, uint64_t looked_at)
{
    bool taken = watch_and_take(mutex, looked_at);
    if (taken)
        pls_store(account, CREDIT_PER_WATCH, PLS_QUANTUM);
    return taken;
}

static bool take_on_credit(pls_mutex_t *mutex, pls_atomic_u32 *account, uint32_t credit)
{
    bool taken = pls_impl_mutex_grab(mutex);
    if (credit != 0)
        pls_store(account, taken ? credit - 1 : 0, PLS_QUANTUM);
    return taken;
}

bool pls_impl_mutex_spin(pls_mutex_t *mutex, uint64_t deadline)
{
    pls_impl_spin_t spin = pls_impl_spin_start(mutex, deadline);
    pls_atomic_u32 *account = own_credit();
    uint32_t pause = SHORTEST_PAUSE;
    uint32_t penalty = 0;
    for (uint32_t spun = 0; pls_impl_spin(&spin, pause);) {
        uint32_t credit = pls_load(account, PLS_QUANTUM);
        /* A mutex that is free at the first look had so short a section that no watch pays. */
        bool watches = credit == 0 && (spun != 0 || penalty != 0);
        uint64_t looked_at = watches ? pls_impl_os_now() : 0;
        if (!looks_free(mutex)) {
            /* An unlock is noticed late by an eighth of the wait at most. */
            spun += pause;
            pause = at_most(LONGEST_PAUSE, SHORTEST_PAUSE + spun / 8);
        } else if (watches ? take_with_watch(mutex, account, looked_at)
                           : take_on_credit(mutex, account, credit)) {
            return pls_impl_spin_won(&spin);
        } else {
            pause = penalty = penalty == 0 ? FIRST_PENALTY : at_most(LAST_PENALTY, 4 * penalty);
            spun = 0;
        }
    }
    return false;
}
