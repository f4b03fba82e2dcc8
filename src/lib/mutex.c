/*
 * The mutex's slow paths.
 *
 *   word                    a lock                       an unlock
 *   free                    sets HELD
 *   HELD                    polls; sets SLEEPERS and     frees it
 *                           the STAMP, and sleeps
 *   HELD, SLEEPERS,         sleeps                       frees it, clears SLEEPERS, wakes one
 *     no or a young STAMP
 *   HELD, SLEEPERS,         sleeps                       sets OFFERED, clears SLEEPERS, wakes one
 *     an old STAMP
 *   HELD, OFFERED           takes it if it is owed it, or if the offer has lapsed; else sleeps
 *
 * While any waiter sleeps, either SLEEPERS is set or a *responsible* waiter is awake: one that was
 * woken, or whose own flag may have been overwritten (see flag.h). That one sets SLEEPERS as it
 * sleeps or takes the mutex, and wakes another if it gives up. If it has to sleep again it joins
 * the FRONT group, which is woken first, and so keeps its place.
 *
 * The STAMP is, with OFFERED, when the offer was made, and else since when the first sleeper has
 * waited. It decides only who goes next. The count of UNLOCKS decides only how to wait.
 *
 * Only a holder sets LONG. So a waiter that sees it knows that the unlock will be atomic.
 *
 * A lock that saw the word 0 exchanges HELD for it, and so may wipe any of this. It then wakes the
 * waiters whose flags it took, as an unlock would.
 */
#include "flag.h"
#include "mutex_word.h"
#include "spin.h"

enum {
    /* A stamp counts 131 microseconds, and wraps after a second. */
    STAMP_TIME_BITS = 17,
    STAMP_ONE = STAMP & -STAMP,
    /* An offer lapses after this many nanoseconds, in case the woken thread cannot run. */
    OFFER_LIFE = 4000000,
    /* One that found no sleeper is kept this long for a waiter that is still polling. */
    LAPSED_OFFER_LIFE = 2000
};

/* Not 0. */
static uint32_t to_stamp(uint64_t number)
{
    uint32_t stamp = (uint32_t)number * STAMP_ONE & STAMP;
    return stamp != 0 ? stamp : STAMP;
}

static uint64_t age_of(uint32_t word)
{
    uint32_t now = to_stamp(pls_impl_os_now() >> STAMP_TIME_BITS);
    return (uint64_t)(((now - (word & STAMP)) & STAMP) / STAMP_ONE) << STAMP_TIME_BITS;
}

static bool has_lapsed(uint32_t offer)
{
    return (offer & STAMP) == 0 || age_of(offer) >= OFFER_LIFE;
}

/* Unlocking. */

void pls_impl_mutex_wake(const pls_mutex_t *mutex, uint32_t word)
{
    if ((word & OBSERVERS) != 0)
        pls_impl_os_wake_all(&mutex->word, OBSERVERS);
    if ((word & SLEEPERS) != 0 &&
        ((word & FRONT) == 0 || !pls_impl_os_wake_one(&mutex->word, FRONT)))
        pls_impl_os_wake_one(&mutex->word, SLEEPERS);
}

static uint32_t after_unlock(const pls_mutex_t *mutex, uint32_t word)
{
    if ((word & SLEEPERS) == 0) {
        word = (word & ~OBSERVERS) + HELD;
        /* LONG slows every unlock, so it does not outlast the contention by much. */
        return (word & UNLOCKS) == 0 ? word & ~LONG_WAITS : word;
    }
    uint32_t rest = word & ~(SLEEPERS | FRONT | OBSERVERS | STAMP);
    if ((word & STAMP) == 0 || age_of(word) < PLS_IMPL_PATIENCE)
        return rest + HELD;
    /* The waiter that set the stamp may be in a signal handler, or lost in a fork(). */
    bool is_asleep = pls_impl_os_has_sleepers(&mutex->word);
    return rest | OFFERED | (is_asleep ? to_stamp(pls_impl_os_now() >> STAMP_TIME_BITS) : 0);
}

void pls_impl_mutex_pass_on(pls_mutex_t *mutex, uint32_t word)
{
    while (!pls_cas(&mutex->word, &word, after_unlock(mutex, word),
                    PLS_WEAKENED(PLS_NONLOOP, PLS_RELEASE)))
        continue;
    pls_impl_mutex_wake(mutex, word);
}

/* Locking. */

/* It may keep an offer that it took by chance, as it came before the waiter that the offer is for.
 */
bool pls_impl_mutex_recover(const pls_mutex_t *mutex, uint32_t lost)
{
    pls_impl_mutex_wake(mutex, lost);
    return (lost & HELD) == 0 || (lost & OFFERED) != 0;
}

typedef struct {
    pls_mutex_t *mutex;
    uint64_t deadline;
    uint64_t since;      /* Its first sleep or, once it has been woken, its first wake. */
    uint64_t sampled_at; /* When it last woke, or first slept... */
    uint32_t sample;     /* ...and the word then. */
    unsigned timeouts;   /* For pls_impl_sleep_on_flag(). */
    bool has_flagged;
    bool was_woken;
    bool is_responsible;
    bool spins; /* Whether spinning looks worth while. */
} waiter_t;

static bool is_due(const waiter_t *self)
{
    return self->has_flagged && pls_impl_os_now() - self->since >= PLS_IMPL_PATIENCE;
}

static bool is_available(const waiter_t *self, uint32_t word)
{
    return (word & HELD) == 0 ||
           ((word & OFFERED) != 0 && (self->was_woken || is_due(self) || has_lapsed(word)));
}

/* The word with which this waiter holds the mutex. */
static uint32_t as_holder(const waiter_t *self, uint32_t word)
{
    /* The stamp may be this waiter's. If not, its owner sets it again when it is next woken. */
    if (self->has_flagged || (word & OFFERED) != 0)
        word &= ~(OFFERED | STAMP);
    if (self->has_flagged)
        word = self->spins ? word & ~LONG_WAITS : word | LONG_WAITS;
    return word | HELD | (self->is_responsible ? SLEEPERS : 0);
}

/* Returns false, with `word` up to date, if it is not to be had. */
static bool take(const waiter_t *self, uint32_t *word)
{
    while (is_available(self, *word)) {
        if (pls_cas(&self->mutex->word, word, as_holder(self, *word),
                    PLS_WEAKENED(PLS_NONLOOP, PLS_ACQUIRE)))
            return true;
    }
    return false;
}

bool pls_impl_mutex_take_lapsed(pls_mutex_t *mutex)
{
    uint32_t word = pls_load(&mutex->word, PLS_HINT);
    return take(&(waiter_t){.mutex = mutex}, &word);
}

static bool take_by_spinning(waiter_t *self, uint32_t *word)
{
    uint32_t before = *word;
    if (!pls_impl_mutex_spin(self->mutex, word, is_due(self), self->deadline)) {
        self->spins = unlocks_between(before, *word) != 0;
        return false;
    }
    while (self->has_flagged && !pls_cas(&self->mutex->word, word, as_holder(self, *word),
                                         PLS_WEAKENED(PLS_NONLOOP, PLS_RELAXED)))
        continue;
    return true;
}

static bool has_first_sleeper(uint32_t word)
{
    return (word & SLEEPERS) != 0 && (word & STAMP) != 0;
}

/*
 * Whether the mutex has lately been unlocked often enough for polling. If it is held again, part of
 * that hold went by while this waiter woke, so rarer unlocks will do.
 */
static bool polling_would_pay(waiter_t *self, uint32_t word, uint64_t now)
{
    uint64_t longest =
        (word & (HELD | OFFERED)) == HELD ? SPIN_NANOSECONDS * 5 / 2 : SPIN_NANOSECONDS;
    bool pays = now - self->sampled_at < longest * unlocks_between(self->sample, word);
    self->sampled_at = now;
    self->sample = word;
    return pays;
}

/* `word` was just seen to be held, and is brought up to date. */
static pls_impl_sleep_t flag_and_sleep(waiter_t *self, uint32_t *word)
{
    uint64_t start = pls_impl_os_now();
    if (!self->has_flagged) {
        self->since = self->sampled_at = start;
        self->sample = *word;
    }
    uint32_t groups = self->was_woken || self->timeouts != 0 ? SLEEPERS | FRONT : SLEEPERS;
    uint32_t flagged = *word | groups;
    uint32_t stamp = to_stamp(self->since >> STAMP_TIME_BITS);
    /* The older stamp stays: two waiters that replaced each other's would never sleep. */
    if ((*word & OFFERED) == 0 &&
        (!has_first_sleeper(*word) || (self->was_woken && age_of(stamp) > age_of(*word))))
        flagged = (flagged & ~STAMP) | stamp;
    if (flagged != *word &&
        !pls_cas(&self->mutex->word, word, flagged, PLS_WEAKENED(PLS_NONLOOP, PLS_RELAXED)))
        return PLS_IMPL_NOT_WOKEN;
    self->has_flagged = true;

    pls_impl_sleep_t outcome;
    if ((flagged & OFFERED) != 0) {
        uint64_t until = earlier(self->deadline, start + OFFER_LIFE + (1 << STAMP_TIME_BITS));
        outcome = pls_impl_os_wait(&self->mutex->word, flagged, groups, until);
        if (outcome == PLS_IMPL_TIMED_OUT && until != self->deadline)
            outcome = PLS_IMPL_NOT_WOKEN;
    } else if (FLAGS_MAY_BE_LOST && (*word & LONG_WAITS) == 0 &&
               ((*word & SLEEPERS) == 0 || self->is_responsible)) {
        self->is_responsible = true;
        outcome = pls_impl_sleep_on_flag(&self->mutex->word, flagged, groups, self->deadline,
                                         &self->timeouts);
    } else {
        outcome = pls_impl_os_wait(&self->mutex->word, flagged, groups, self->deadline);
    }

    uint64_t end = pls_impl_os_now();
    if (outcome == PLS_IMPL_WOKEN && !self->was_woken) {
        self->since = end;
        self->was_woken = self->is_responsible = true;
    }
    *word = pls_load(&self->mutex->word, PLS_HINT);
    self->spins = polling_would_pay(self, *word, end);
    return outcome;
}

/* The stamp must not outlast its waiter, so the next sleeper is woken to set its own. */
static void give_up(const waiter_t *self, uint32_t word)
{
    while (
        has_first_sleeper(word) && (word & OFFERED) == 0 &&
        !pls_cas(&self->mutex->word, &word, word & ~STAMP, PLS_WEAKENED(PLS_NONLOOP, PLS_RELAXED)))
        continue;
    if (self->is_responsible)
        pls_impl_mutex_wake(self->mutex, SLEEPERS);
}

bool pls_impl_mutex_contend(pls_mutex_t *mutex, uint32_t word, pls_deadline_t deadline)
{
    waiter_t self = {.mutex = mutex, .deadline = deadline.pls_impl_nanoseconds};
    if ((word & HELD) == 0)
        word = pls_load(&mutex->word, PLS_HINT);
    self.spins = (word & LONG_WAITS) == 0 && !has_first_sleeper(word);
    for (spin_t spin = spin_for(LAPSED_OFFER_LIFE, self.deadline);
         (word & OFFERED) != 0 && spin_again(&spin);)
        word = pls_load(&mutex->word, PLS_HINT);
    for (bool in_time = true;; in_time = flag_and_sleep(&self, &word) != PLS_IMPL_TIMED_OUT) {
        if (take(&self, &word) ||
            (self.spins && in_time && (take_by_spinning(&self, &word) || take(&self, &word))))
            return true;
        if (!in_time || (!self.has_flagged && pls_impl_os_now() >= self.deadline))
            break;
    }
    if (self.has_flagged)
        give_up(&self, word);
    return false;
}
