/*
 * Moving a mutex and its data to another CPU pays only if the last holder has something else to do
 * meanwhile. If it comes straight back, the two threads just take turns at missing the cache, and
 * one alone is faster. So a waiter that has been overtaken leaves the word alone for a moment, and
 * counts the unlocks in that time. It stays away while they come faster than a move would allow.
 *
 * A holder that does not unlock at all may be waiting for this very CPU, so the waiter then polls
 * in the ways of poll.h, which yield.
 */
#include "mutex_word.h"
#include "poll.h"

/* Chosen with the rows `empty`, `short` and `tail` of bench/targets.py. */
enum {
    FIRST_ABSENCE_NANOSECONDS = 400,
    LAST_ABSENCE_NANOSECONDS = 25600,
    ABSENCE_GROWTH = 4,
    /* A holder that relocks more often than this is left alone. */
    TIGHT_LOOP_NANOSECONDS = 60,
    /* A poll shows a free mutex too late if the gaps are short, so these attempts are blind. */
    BLIND_ATTEMPTS = 16,
    FIRST_BLIND_ATTEMPTS = 2,
    /* For each rival. Chosen with `plsync-sim --lock mutex --inside 200 --lines 2 --outside 1us`.
     */
    BACKOFF_NANOSECONDS = 500,
    MOST_RIVALS = 512,
    POLLS_IN_CROWD = 16
};

/* So many rivals are a crowd. plsync-check lowers it, to reach that path with two threads. */
#ifndef PLS_IMPL_CROWD
#define PLS_IMPL_CROWD 2
#endif

static void stay_away(pls_mutex_t *mutex, uint64_t deadline)
{
    for (uint32_t length = FIRST_ABSENCE_NANOSECONDS; length <= LAST_ABSENCE_NANOSECONDS;
         length *= ABSENCE_GROWTH) {
        uint32_t before = count_unlocks(mutex);
        spin_idly(length, deadline);
        uint32_t after = pls_load(&mutex->word, PLS_HINT);
        if (unlocks_between(before, after) * TIGHT_LOOP_NANOSECONDS < length)
            return;
    }
}

static bool grab(pls_mutex_t *mutex, unsigned attempts)
{
    for (; attempts > 0; attempts--) {
        if (pls_impl_mutex_grab(mutex))
            return true;
    }
    return false;
}

/* If a crowd kept trying, its attempts would leave the holder no time with the line. */
static bool poll_in_crowd(pls_mutex_t *mutex, uint32_t *word, uint32_t rivals, uint64_t deadline)
{
    for (unsigned polls = 0; polls < POLLS_IN_CROWD; polls++) {
        uint32_t before = *word;
        spin_idly(BACKOFF_NANOSECONDS * (uint32_t)earlier(rivals, MOST_RIVALS), deadline);
        *word = count_unlocks(mutex);
        if ((*word & HELD) == 0 && pls_impl_mutex_grab(mutex))
            return true;
        if ((*word & OFFERED) != 0 || (polls > 1 && unlocks_between(before, *word) == 0))
            break;
    }
    return false;
}

/* For a waiter that has been overtaken twice, and has few rivals. */
static bool compete(pls_mutex_t *mutex, uint32_t *word, pls_impl_poll_t *poll)
{
    for (uint32_t before = *word, attempts = BLIND_ATTEMPTS; !grab(mutex, attempts);) {
        if (!pls_impl_poll(poll) || ((*word = count_unlocks(mutex)) & OFFERED) != 0)
            return false;
        attempts = unlocks_between(before, *word) > 1 ? BLIND_ATTEMPTS : (*word & HELD) == 0;
        before = attempts == BLIND_ATTEMPTS ? *word : before;
    }
    return true;
}

static pls_impl_poll_t start_polling(const pls_mutex_t *mutex, uint64_t deadline)
{
    pls_impl_poll_t poll = pls_impl_poll_start(mutex, deadline);
    poll.is_for_mutex = true;
    return poll;
}

bool pls_impl_mutex_spin(pls_mutex_t *mutex, uint32_t *word, bool is_owed, uint64_t deadline)
{
    pls_impl_poll_t poll = start_polling(mutex, deadline);
    for (const uint32_t before = *word; unlocks_between(before, *word) <= 1;) {
        if ((*word & OFFERED) != 0 || !pls_impl_poll(&poll))
            return false;
        *word = count_unlocks(mutex);
        if ((*word & HELD) == 0 && unlocks_between(before, *word) <= 1 &&
            pls_impl_mutex_grab(mutex))
            return pls_impl_poll_won(&poll);
    }
    if (!is_owed)
        stay_away(mutex, deadline);
    if (grab(mutex, FIRST_BLIND_ATTEMPTS))
        return true;
    if (poll.yields == 0)
        poll = start_polling(mutex, deadline);
    uint32_t rivals = pls_fetch_add(poll.crowd, 1, PLS_QUANTUM);
    bool is_taken = rivals >= PLS_IMPL_CROWD ? poll_in_crowd(mutex, word, rivals, deadline)
                                             : compete(mutex, word, &poll);
    pls_fetch_sub(poll.crowd, 1, PLS_QUANTUM);
    return is_taken;
}
