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
    BLIND_ATTEMPTS = 16
};

static void stay_away(const pls_mutex_t *mutex, uint32_t word, const spin_t *spin)
{
    for (uint32_t length = FIRST_ABSENCE_NANOSECONDS; length <= LAST_ABSENCE_NANOSECONDS;
         length *= ABSENCE_GROWTH) {
        uint32_t before = word;
        spin_idly(spin, length);
        word = pls_load(&mutex->word, PLS_HINT);
        if (unlocks_between(before, word) * TIGHT_LOOP_NANOSECONDS < length)
            return;
    }
}

bool pls_impl_mutex_spin(pls_mutex_t *mutex, uint32_t *word, bool is_owed, uint64_t deadline)
{
    uint32_t before = *word;
    bool has_moved = !SPINNING_IS_ON;
    pls_impl_poll_t poll = pls_impl_poll_start(mutex, deadline);
    for (spin_t spin = spin_for(SPIN_NANOSECONDS, deadline); (*word & OFFERED) == 0;) {
        unsigned attempts = (*word & HELD) == 0 ? 1 : 0;
        has_moved |= unlocks_between(before, *word) != 0;
        if (unlocks_between(before, *word) > 1) {
            if (!is_owed)
                stay_away(mutex, *word, &spin);
            is_owed = true;
            before = *word;
            attempts = BLIND_ATTEMPTS;
        }
        for (; attempts > 0; attempts--) {
            if (pls_impl_mutex_grab(mutex))
                return poll.stage == 0 || pls_impl_poll_won(&poll);
        }
        if (!(has_moved ? spin_again(&spin) : pls_impl_poll(&poll)))
            break;
        *word = pls_load(&mutex->word, PLS_HINT);
    }
    return false;
}
