/*
 * The mutex's slow paths.
 *
 * Waiters queue in the parking table and stay there until they hold the mutex or give up. Only the
 * first competes for it; the rest sleep. While the first is AWAKE there is no alert, and unlocks
 * cost nothing extra. An unlock can miss an alert that is new (see alerts.h), so:
 *
 * - A waiter that raised the alert itself sleeps with a timeout, and looks again.
 * - If the wait grows long, it runs a heavy fence, which supplies the unlocker's missing fence, and
 *   looks once more. From then on no unlock can miss the alert, and it sleeps without a timeout.
 * - If the heavy fence is refused it keeps to timeouts, each twice as long. Unlockers act the same
 *   either way, so a refusal may begin at any moment.
 * - A waiter that becomes first because the one before it took the mutex needs none of this: the
 *   alert was up before that thread began its section, so its unlock sees it.
 */
#include <plsync/mutex.h>

#include "alerts.h"
#include "mutex_spin.h"
#include "os/os.h"
#include "postponed.h"
#include "spin.h"
#include "timing.h"

/* The times were chosen with `plsync-bench --lock mutex --threads 2,8,64`. */

/* A waiter asks for a hand-off when it has waited this long... */
static const uint64_t PATIENCE = MICROSECONDS(1000);
/* ...and has been first for this long, or a long queue would turn every unlock into one. */
static const uint64_t SHORTEST_TURN = MICROSECONDS(750);
static const uint64_t FIRST_NAP = MICROSECONDS(100);
static const uint64_t LAST_RECHECK = MICROSECONDS(1000000);

typedef struct {
    parker_t parker;
    pls_mutex_t *mutex;
    uint64_t deadline;
    uint64_t starves_at;
    unsigned wakes; /* How often it has been woken. */
    uint64_t nap;   /* The length of its next nap, or 0 while it relies on being woken. */
} waiter_t;

/* How a step of a wait ended. */
typedef enum {
    TOOK_IT,
    TIMED_OUT,
    STATE_CHANGED
} outcome_t;

/* Under the bucket's lock, which every writer of a mutex parker's state holds. */
static uint32_t state_of(const parker_t *parker)
{
    return pls_load(&parker->state, PLS_NONCOMPETING);
}

/* Unlocks the bucket, and has `first`, unless it is null or awake, compete for the mutex. */
static void unlock_and_wake(bucket_t *bucket, const void *mutex, parker_t *first)
{
    pls_atomic_u32 *state = first != NULL && needs_unlocker(first) ? &first->state : NULL;
    if (state != NULL)
        pls_store(state, PARKER_AWAKE + PARKER_CPU * pls_impl_os_cpu(), PLS_IMPL_MUTEX_NOTICE);
    pls_impl_alerts_update(bucket, mutex);
    pls_impl_bucket_unlock(bucket);
    if (state != NULL)
        pls_impl_os_wake_one(state);
}

/* Unlocking. */

static void hand_off(bucket_t *bucket, const void *mutex, parker_t *first)
{
    pls_atomic_u32 *state = &first->state;
    pls_impl_queue_leave(bucket, first);
    pls_impl_alerts_update(bucket, mutex);
    /* Pairs with own_state(). The mutex stays held, so nobody can slip in. */
    pls_store(state, PARKER_OWNER, PLS_WEAKENED(PLS_SYNC, PLS_RELEASE));
    pls_impl_bucket_unlock(bucket);
    pls_impl_os_wake_one(state);
}

static bool has_postponed_wakes(bucket_t *bucket, const void *mutex)
{
    return pls_impl_queue_first(bucket, postponed_for(mutex)) != NULL;
}

void pls_impl_mutex_pass_on(pls_mutex_t *mutex, uint32_t alerts)
{
    if ((alerts & alert_of(mutex)) == 0) {
        pls_impl_mutex_release(mutex, pls_impl_mutex_alerts(mutex));
        return;
    }
    bucket_t *bucket = pls_impl_bucket_lock(mutex);
    bool owes_wakes = has_postponed_wakes(bucket, mutex);
    parker_t *first = pls_impl_queue_first(bucket, mutex);
    if (first != NULL && state_of(first) == PARKER_STARVING) {
        hand_off(bucket, mutex, first);
    } else {
        /* Whoever raises the alert after this locks the bucket first, and so sees the store. */
        pls_store(&mutex->word, PLS_IMPL_MUTEX_FREE, PLS_LOOP);
        unlock_and_wake(bucket, mutex, first);
    }
    if (owes_wakes)
        pls_impl_wakes_send(mutex);
}

/* The address may by now be another mutex's. Its waiters then just look again. */
void pls_impl_mutex_wake(const void *mutex, uint32_t alerts)
{
    if ((alerts & alert_of(mutex)) == 0)
        return;
    bucket_t *bucket = pls_impl_bucket_lock(mutex);
    bool owes_wakes = has_postponed_wakes(bucket, mutex);
    unlock_and_wake(bucket, mutex, pls_impl_queue_first(bucket, mutex));
    if (owes_wakes)
        pls_impl_wakes_send(mutex);
}

/* Waiting. */

static uint32_t own_state(const waiter_t *self)
{
    return pls_load(&self->parker.state, PLS_WEAKENED(PLS_SYNC, PLS_ACQUIRE));
}

/* Sleeps for as long as the state is `state`, but no later than `until` or the deadline. */
static outcome_t sleep_in(waiter_t *self, uint32_t state, uint64_t until)
{
    do {
        if (!pls_impl_os_wait(&self->parker.state, state, earlier(until, self->deadline)))
            return TIMED_OUT;
    } while (own_state(self) == state);
    return STATE_CHANGED;
}

static outcome_t look_and_sleep(waiter_t *self, uint32_t state, uint64_t until)
{
    return pls_impl_mutex_try(self->mutex) ? TOOK_IT : sleep_in(self, state, until);
}

static bool is_overdue(const waiter_t *self)
{
    return self->deadline != PLS_IMPL_NEVER && pls_impl_os_now() >= self->deadline;
}

/* Only for a waiter that is first and not STARVING, and so cannot have been handed the mutex. */
static void ask_unlocker(waiter_t *self, uint32_t state)
{
    bucket_t *bucket = pls_impl_bucket_lock(self->mutex);
    pls_store(&self->parker.state, state, PLS_IMPL_MUTEX_NOTICE);
    pls_impl_alerts_update(bucket, self->mutex);
    pls_impl_bucket_unlock(bucket);
}

static outcome_t await_wake(waiter_t *self)
{
    uint64_t start = pls_impl_os_now();
    uint64_t until = self->starves_at + RECHECK;
    if (start >= until)
        return TIMED_OUT;
    pls_impl_alerts_settle();
    outcome_t outcome = look_and_sleep(self, PARKER_WAITING, until);
    /*
     * If unlocks come this often, and the mutex is taken again each time that the waiter gets to
     * it, wakes only cost the holder system calls. The waiter then naps and looks by itself.
     */
    if (PLS_IMPL_OS_CAN_NAP && ++self->wakes > 1 && pls_impl_os_now() - start < FIRST_NAP)
        self->nap = FIRST_NAP;
    return outcome;
}

static outcome_t nap(waiter_t *self, uint32_t state)
{
    uint64_t until = earlier(pls_impl_os_now() + self->nap, self->starves_at);
    self->nap *= 4;
    return sleep_in(self, state, until);
}

/* The mutex is idle from a hand-off until its new owner runs, so the waiter tries to be running. */
static bool spin_for_hand_off(waiter_t *self)
{
    pls_impl_spin_t spin = pls_impl_spin_start(&self->parker, self->deadline);
    while (pls_impl_spin(&spin, 1))
        if (own_state(self) != PARKER_STARVING)
            return pls_impl_spin_won(&spin);
    return false;
}

static outcome_t await_hand_off(waiter_t *self)
{
    ask_unlocker(self, PARKER_STARVING);
    if (spin_for_hand_off(self))
        return STATE_CHANGED;
    pls_impl_alerts_settle();
    uint64_t until = self->starves_at + RECHECK;
    for (uint64_t recheck = RECHECK;; until = pls_impl_os_now() + recheck) {
        if (pls_impl_os_now() < until) {
            outcome_t outcome = look_and_sleep(self, PARKER_STARVING, until);
            if (outcome != TIMED_OUT || is_overdue(self))
                return outcome;
        }
        /* Pairs with the light fence in pls_impl_mutex_release(). */
        if (pls_impl_os_heavy_fence())
            return look_and_sleep(self, PARKER_STARVING, PLS_IMPL_NEVER);
        recheck = earlier(2 * recheck, LAST_RECHECK);
    }
}

/* Whether the thread was woken, and by one that is not now waiting for this very CPU. */
static bool runs_beside_waker(uint32_t state)
{
    return state % PARKER_CPU == PARKER_AWAKE && state / PARKER_CPU != pls_impl_os_cpu();
}

/* The first waiter's next step, once it is awake or has waited for a wake in vain. */
static outcome_t compete(waiter_t *self, uint32_t state)
{
    if (pls_impl_mutex_take_if_left(self->mutex)) {
        if (runs_beside_waker(state))
            pls_impl_spin_afresh(self->mutex);
        return TOOK_IT;
    }
    if (pls_impl_mutex_spin(self->mutex, self->deadline))
        return TOOK_IT;
    if (pls_impl_os_now() >= self->starves_at)
        return await_hand_off(self);
    if (self->nap != 0 && state != PARKER_WAITING)
        return nap(self, state);
    ask_unlocker(self, PARKER_WAITING);
    return await_wake(self);
}

/*
 * A holder that loses its CPU sends every thread to sleep. Waking them in turn can leave CPUs idle
 * for long, as each wake waits for the last thread to get a CPU. So each also looks once by itself.
 */
static outcome_t await_turn(waiter_t *self)
{
    outcome_t outcome = sleep_in(self, PARKER_WAITING, self->starves_at);
    if (outcome == TIMED_OUT) {
        if (pls_impl_mutex_take_if_left(self->mutex) ||
            pls_impl_mutex_spin(self->mutex, self->deadline))
            return TOOK_IT;
        outcome = sleep_in(self, PARKER_WAITING, PLS_IMPL_NEVER);
    }
    self->wakes++;
    uint64_t turn_ends = pls_impl_os_now() + SHORTEST_TURN;
    if (self->starves_at < turn_ends)
        self->starves_at = turn_ends;
    return outcome;
}

/* Leaves the queue, and returns whether the thread holds the mutex. */
static bool leave(waiter_t *self, bool took_it)
{
    bucket_t *bucket = pls_impl_bucket_lock(self->mutex);
    if (state_of(&self->parker) == PARKER_OWNER) {
        pls_impl_bucket_unlock(bucket);
        return true;
    }
    parker_t *heir = pls_impl_queue_leave(bucket, &self->parker);
    /* This thread's unlock will wake the new first. One that gives up must do so now. */
    unlock_and_wake(bucket, self->mutex, took_it ? NULL : heir);
    return took_it;
}

static outcome_t join(waiter_t *self)
{
    pls_store(&self->parker.state, PARKER_WAITING, PLS_NONCOMPETING);
    bucket_t *bucket = pls_impl_bucket_lock(self->mutex);
    bool is_first = pls_impl_queue_join(bucket, &self->parker, self->mutex);
    if (is_first)
        pls_impl_alerts_update(bucket, self->mutex);
    pls_impl_bucket_unlock(bucket);
    return is_first ? await_wake(self) : await_turn(self);
}

bool pls_impl_mutex_contend(pls_mutex_t *mutex, pls_deadline_t deadline)
{
    if (pls_impl_mutex_spin(mutex, deadline.pls_impl_nanoseconds))
        return true;
    waiter_t self = {
        .mutex = mutex,
        .deadline = deadline.pls_impl_nanoseconds,
        .starves_at = pls_impl_os_now() + PATIENCE,
    };
    if (is_overdue(&self))
        return false;
    outcome_t outcome = join(&self);
    while (outcome != TOOK_IT && !is_overdue(&self)) {
        uint32_t state = own_state(&self);
        if (state == PARKER_OWNER)
            return true;
        outcome = compete(&self, state);
    }
    return leave(&self, outcome == TOOK_IT);
}
