/*
 * The slow paths of rwlock.h. The state is described in impl/rwlock_paths.h.
 *
 * A writer enters in two steps: it claims the lock, which shuts out everyone else, and then drains
 * the readers that were inside. Threads sleep in three places, so that a release wakes only those
 * that it lets on:
 *
 *   on `state`        all readers, and the head of the writers' queue, until the claim is dropped
 *   in the queue      the other writers, in order of arrival (see parking.h)
 *   on `departures`   the writer that is draining. That word is in the process's table, because
 *                     a reader that has left must not touch the lock again
 */
#include <plsync/impl/rwlock_paths.h>

#include "os/os.h"
#include "parking.h"
#include "spin.h"

/* The model's clock stands still, so there every waiter is impatient from the start. */
#ifdef PLS_IMPL_MODEL_CHECKING
#define PATIENCE_NANOSECONDS 0
#else
#define PATIENCE_NANOSECONDS 500000
#endif

enum {
    /* In spin hints. Chosen with `plsync-bench --workload read-mostly --lock rwlock`. */
    FIRST_BACKOFF = 32,
    LAST_BACKOFF = 512,
    /* Nobody wakes a reader that found the count full, so it looks again this often. */
    FULL_COUNT_NANOSECONDS = 1000000
};

typedef struct pls_impl_rwlock lock_t;

/* What sets the kinds of waiter apart. */
struct role {
    bool (*enter)(lock_t *lock, uint32_t state); /* One attempt, from a state with no blockers. */
    uint32_t blockers;
    uint32_t promise;      /* What it adds to the state to be promised the next turn... */
    uint32_t all_promises; /* ...unless this field is full. */
};

struct wait {
    lock_t *lock;
    uint64_t deadline;
    uint32_t state;         /* As last seen; after an entry, as it was just before. */
    uint32_t promise;       /* What this thread has added to the state. */
    uint64_t patient_until; /* 0 until the first sleep. */
};

static pls_atomic_u32 *departures_of(const lock_t *lock)
{
    return &pls_impl_process->departures[pls_impl_bucket_index(lock)];
}

void pls_impl_rwlock_wake_writer(const lock_t *lock)
{
    /* Pairs with the load in drain_readers(). */
    pls_fetch_add(departures_of(lock), 1, PLS_WEAKENED(PLS_NONLOOP, PLS_RELEASE));
    pls_impl_os_wake_all(departures_of(lock));
}

void pls_impl_rwlock_wake_sleepers(const lock_t *lock)
{
    pls_impl_os_wake_all(&lock->state);
}

/* Waiting for a turn. */

static bool claim(lock_t *lock, uint32_t state)
{
    return pls_cas(&lock->state, &state, state | PLS_IMPL_RW_WRITER,
                   PLS_WEAKENED(PLS_NONLOOP, PLS_ACQUIRE));
}

#define HEAD_BLOCKERS (PLS_IMPL_RW_WRITER | PLS_IMPL_RW_ALL_OWED)

static const struct role reader = {pls_impl_rwlock_enter_read_from, PLS_IMPL_RW_WRITER,
                                   PLS_IMPL_RW_OWED, PLS_IMPL_RW_ALL_OWED};
static const struct role head = {claim, HEAD_BLOCKERS, PLS_IMPL_RW_RESERVED, PLS_IMPL_RW_RESERVED};
/* A writer that has not joined the queue, and so never sleeps on the state. */
static const struct role arrival = {claim, HEAD_BLOCKERS | PLS_IMPL_RW_RESERVED, 0, 0};

static bool try_to_enter(struct wait *wait, const struct role *role)
{
    wait->state = pls_load(&wait->lock->state, PLS_HINT);
    return (wait->state & role->blockers) == 0 && role->enter(wait->lock, wait->state);
}

/* Backing off lets the holder do its next sections with the line in its cache. */
static bool spin_to_enter(struct wait *wait, const struct role *role)
{
    pls_impl_spin_t spin = pls_impl_spin_start(wait->lock, wait->deadline);
    for (uint32_t backoff = FIRST_BACKOFF; pls_impl_spin(&spin, backoff);) {
        if (try_to_enter(wait, role))
            return pls_impl_spin_won(&spin);
        if (backoff < LAST_BACKOFF)
            backoff *= 2;
    }
    return false;
}

/* What the waiter should add to the state as it goes to sleep. */
static uint32_t promise_due(struct wait *wait, const struct role *role)
{
    uint64_t now = pls_impl_os_now();
    if (wait->patient_until == 0)
        wait->patient_until = now + PATIENCE_NANOSECONDS;
    bool room = (wait->state & role->all_promises) != role->all_promises;
    return wait->promise == 0 && room && now >= wait->patient_until ? role->promise : 0;
}

/* These two return false if the deadline has passed, and true when it is time to try again. */

static bool sleep_while_count_is_full(const struct wait *wait)
{
    uint64_t soon = pls_impl_os_now() + FULL_COUNT_NANOSECONDS;
    pls_impl_os_wait(&wait->lock->state, wait->state,
                     soon < wait->deadline ? soon : wait->deadline);
    return pls_impl_os_now() < wait->deadline;
}

static bool sleep_if_blocked(struct wait *wait, const struct role *role)
{
    pls_atomic_u32 *word = &wait->lock->state;
    while ((wait->state & role->blockers) != 0) {
        uint32_t promise = promise_due(wait, role);
        uint32_t asleep = (wait->state | PLS_IMPL_RW_ASLEEP) + promise;
        if (asleep == wait->state ||
            pls_cas(word, &wait->state, asleep, PLS_WEAKENED(PLS_NONLOOP, PLS_RELAXED))) {
            wait->promise += promise;
            return pls_impl_os_wait(word, asleep, wait->deadline);
        }
    }
    return role != &reader || pls_impl_rwlock_admits_reader(wait->state) ||
           sleep_while_count_is_full(wait);
}

static void withdraw_promise(lock_t *lock, uint32_t promise)
{
    uint32_t state =
        pls_fetch_sub(&lock->state, promise, PLS_WEAKENED(PLS_NONLOOP, PLS_RELAXED)) - promise;
    if (promise == PLS_IMPL_RW_OWED &&
        (state & (HEAD_BLOCKERS | PLS_IMPL_RW_ASLEEP)) == PLS_IMPL_RW_ASLEEP)
        pls_impl_rwlock_wake_sleepers(lock);
}

static bool await_turn(struct wait *wait, const struct role *role)
{
    bool entered = false;
    do
        entered = try_to_enter(wait, role) || spin_to_enter(wait, role);
    while (!entered && sleep_if_blocked(wait, role));
    if (wait->promise != 0)
        withdraw_promise(wait->lock, wait->promise);
    return entered;
}

bool pls_impl_rwlock_await_read(lock_t *lock, uint64_t deadline)
{
    struct wait wait = {.lock = lock, .deadline = deadline};
    return spin_to_enter(&wait, &reader) || await_turn(&wait, &reader);
}

bool pls_impl_rwlock_retry_read(lock_t *lock)
{
    struct wait wait = {.lock = lock};
    while (!try_to_enter(&wait, &reader)) {
        if (!pls_impl_rwlock_admits_reader(wait.state))
            return false;
    }
    return true;
}

/* Joins the writers' queue. Returns true once this one is its head, or false on a timeout. */
static bool await_head(const struct wait *wait, parker_t *self)
{
    pls_store(&self->state, PARKER_ASLEEP, PLS_NONCOMPETING);
    bucket_t *bucket = pls_impl_bucket_lock(wait->lock);
    bool is_head = pls_impl_queue_join(bucket, self, wait->lock);
    pls_impl_bucket_unlock(bucket);
    /* Acquires from leave_queue() that the last head's promise has been withdrawn. */
    while (!is_head && pls_impl_os_wait(&self->state, PARKER_ASLEEP, wait->deadline))
        is_head = pls_load(&self->state, PLS_WEAKENED(PLS_NONLOOP, PLS_ACQUIRE)) != PARKER_ASLEEP;
    return is_head;
}

static void leave_queue(const lock_t *lock, parker_t *self)
{
    bucket_t *bucket = pls_impl_bucket_lock(lock);
    parker_t *heir = pls_impl_queue_leave(bucket, self);
    pls_atomic_u32 *state = heir != NULL ? &heir->state : NULL;
    if (state != NULL)
        pls_store(state, PARKER_SIGNALED, PLS_WEAKENED(PLS_NONLOOP, PLS_RELEASE));
    pls_impl_bucket_unlock(bucket);
    if (state != NULL)
        pls_impl_os_wake_one(state);
}

/* `wait->state` is what kept the fast path out. */
static bool await_claim(struct wait *wait)
{
    if (((wait->state & arrival.blockers) == 0 && claim(wait->lock, wait->state)) ||
        spin_to_enter(wait, &arrival))
        return true;
    parker_t self;
    bool claimed = await_head(wait, &self) && await_turn(wait, &head);
    leave_queue(wait->lock, &self);
    return claimed;
}

/* Draining. */

/* The first slot from `*row` on that holds a token for the lock, or null. Acquires the others. */
static pls_atomic_ptr *next_token(const lock_t *lock, size_t *row)
{
    for (; *row < PLS_IMPL_ROWS; ++*row) {
        pls_atomic_ptr *slot = pls_impl_rwlock_slot(lock, *row);
        if (pls_impl_rwlock_is_token(lock, pls_load(slot, PLS_WEAKENED(PLS_NONLOOP, PLS_ACQUIRE))))
            return slot;
    }
    return NULL;
}

/* How far the holder of the claim has got in seeing the readers out. */
struct drain {
    size_t row;           /* The rows before this one hold no reader. */
    pls_atomic_ptr *slot; /* The slot of the reader that it waits for; null if that is counted. */
};

static size_t first_row(uint32_t state)
{
    return (state & PLS_IMPL_RW_BIASED) != 0 ? 0 : PLS_IMPL_ROWS;
}

/* `state` is what the claim found. */
static struct drain start_drain(uint32_t state)
{
    /* Keeps the claim ahead of the loads of the slots; pairs with pls_impl_rwlock_enter_slot(). */
    if ((state & PLS_IMPL_RW_BIASED) != 0)
        pls_fence(PLS_NONLOOP);
    return (struct drain){.row = first_row(state)};
}

/* The count comes last, since a slot's token can pass to a reader that was counted. */
static bool is_drained(lock_t *lock, struct drain *drain)
{
    drain->slot = next_token(lock, &drain->row);
    return drain->slot == NULL &&
           pls_load(&lock->state, PLS_WEAKENED(PLS_NONLOOP, PLS_ACQUIRE)) < PLS_IMPL_RW_READER;
}

/* Asks the reader in the way to wake this writer as it leaves. False if it has left already. */
static bool ask_for_wake(lock_t *lock, pls_atomic_ptr *slot)
{
    if (slot == NULL)
        return pls_fetch_or(&lock->state, PLS_IMPL_RW_DRAINING,
                            PLS_WEAKENED(PLS_NONLOOP, PLS_RELAXED)) >= PLS_IMPL_RW_READER;
    void *content = lock;
    void *watched = (char *)lock + PLS_IMPL_RW_WATCHED;
    return pls_cas(slot, &content, watched, PLS_WEAKENED(PLS_NONLOOP, PLS_RELAXED)) ||
           content == watched;
}

static bool spin_until_drained(lock_t *lock, struct drain *drain, uint64_t deadline)
{
    pls_impl_spin_t spin = pls_impl_spin_start(&lock->reads, deadline);
    while (pls_impl_spin(&spin, 1)) {
        if (is_drained(lock, drain))
            return pls_impl_spin_won(&spin);
    }
    return false;
}

static bool drain_readers(lock_t *lock, uint32_t state, uint64_t deadline)
{
    if ((state & (PLS_IMPL_RW_BIASED | PLS_IMPL_RW_ALL_READERS)) == 0)
        return true;
    struct drain drain = start_drain(state);
    while (!is_drained(lock, &drain) && !spin_until_drained(lock, &drain, deadline)) {
        /* Read before asking, so it cannot yet count the departure that answers. */
        uint32_t departures = pls_load(departures_of(lock), PLS_WEAKENED(PLS_NONLOOP, PLS_ACQUIRE));
        if (ask_for_wake(lock, drain.slot) &&
            !pls_impl_os_wait(departures_of(lock), departures, deadline))
            return false;
    }
    return true;
}

bool pls_impl_rwlock_await_write(lock_t *lock, uint32_t state, uint64_t deadline)
{
    struct wait wait = {.lock = lock, .deadline = deadline, .state = state};
    if (!await_claim(&wait))
        return false;
    if (drain_readers(lock, wait.state, deadline))
        return true;
    pls_impl_rwlock_drop_claim(lock, 0);
    return false;
}

bool pls_impl_rwlock_retry_write(lock_t *lock, uint32_t state)
{
    /* Look before claiming: even a claim that is dropped at once would turn readers away. */
    size_t row = first_row(state);
    if ((state & (arrival.blockers | PLS_IMPL_RW_ALL_READERS)) != 0 ||
        next_token(lock, &row) != NULL || !claim(lock, state))
        return false;
    struct drain drain = start_drain(state);
    if (is_drained(lock, &drain))
        return true;
    pls_impl_rwlock_drop_claim(lock, 0);
    return false;
}
