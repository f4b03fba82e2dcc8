/*
 * A chosen lock may not fit in a mutex, so it lies in a table, by the mutex's address. A later
 * mutex at that address takes it over, as many programs never destroy theirs.
 *
 * Such locks want a node or a number for each thread. A thread takes a *seat* for the length of one
 * hold, which gives it both. So any number of threads can come and go, and any thread can unlock.
 *
 * A child of fork() finds the table wiped, and with it the waiters that it did not inherit. It
 * makes each lock again, and takes it if the mutex's word says that it was held.
 */
#include "run/preload/chosen.h"

#include "run/interpose/process.h"
#include "support/hash.h"

#include <plsync/mutex.h>
#include <stdatomic.h>

/* The mutex's word. Only a holder changes it, once it is FREE. */
enum {
    UNSEEN,
    BEING_SEEN,
    FREE,
    HELD = PLS_IMPL_MUTEX_HELD
};

enum {
    BUCKETS = 1 << 18,
    CHUNK_BYTES = 16 << 20
};

typedef struct {
    atomic_bool is_taken;
    _Alignas(PLS_CACHE_LINE_SIZE) char self[];
} seat_t;

typedef struct lock {
    const void *address;
    struct lock *next;
    atomic_bool is_being_tried;
    seat_t *_Atomic seats[CHOSEN_MOST_SEATS];
    _Alignas(PLS_CACHE_LINE_SIZE) seat_t *holder;
    _Alignas(PLS_CACHE_LINE_SIZE) char object[];
} lock_t;

typedef struct {
    lock_t *_Atomic buckets[BUCKETS];
    pls_mutex_t growth; /* Held to add a lock or a seat. */
    char *unused;
    size_t unused_bytes;
    atomic_uint threads;
} table_t;

static table_t *table(void)
{
    static void *_Atomic memory;
    return process_map_once(&memory, sizeof(table_t), PROCESS_WIPED_ON_FORK);
}

static void *allocate(table_t *all, size_t size)
{
    size = (size + PLS_CACHE_LINE_SIZE - 1) / PLS_CACHE_LINE_SIZE * PLS_CACHE_LINE_SIZE;
    if (size > all->unused_bytes) {
        all->unused_bytes = size + CHUNK_BYTES;
        all->unused = process_map(all->unused_bytes, PROCESS_WIPED_ON_FORK);
    }
    all->unused_bytes -= size;
    all->unused += size;
    return all->unused - size;
}

/* Under `growth`. */
static seat_t *add_seat(table_t *all, lock_t *lock, unsigned number)
{
    if (!lock->seats[number]) {
        seat_t *seat = allocate(all, sizeof *seat + plsync_run_lock.entry->thread_bytes);
        plsync_run_lock.entry->thread_init(lock->object, seat->self, number);
        lock->seats[number] = seat;
    }
    return lock->seats[number];
}

static lock_t *find(lock_t *lock, const void *address)
{
    while (lock && lock->address != address)
        lock = lock->next;
    return lock;
}

static lock_t *add_lock(table_t *all, lock_t *_Atomic *bucket, const pls_atomic_u32 *word)
{
    const struct catalog_entry *entry = plsync_run_lock.entry;
    pls_mutex_lock(&all->growth);
    lock_t *lock = find(*bucket, word);
    if (!lock) {
        lock = allocate(all, sizeof *lock + entry->size(plsync_run_lock.seats));
        lock->address = word;
        lock->next = *bucket;
        entry->init(lock->object, plsync_run_lock.seats);
        if (pls_load(word, PLS_COMPETING) == HELD) {
            lock->holder = add_seat(all, lock, 0);
            lock->holder->is_taken = true;
            entry->acquire(lock->object, lock->holder->self);
        }
        *bucket = lock;
    }
    pls_mutex_unlock(&all->growth);
    return lock;
}

static void release(lock_t *lock)
{
    seat_t *seat = lock->holder;
    lock->holder = NULL;
    plsync_run_lock.entry->release(lock->object, seat->self);
    atomic_store_explicit(&seat->is_taken, false, memory_order_release);
}

static lock_t *lock_of(pls_atomic_u32 *word)
{
    table_t *all = table();
    lock_t *_Atomic *bucket = &all->buckets[hash_word((uintptr_t)word) % BUCKETS];
    lock_t *lock = find(*bucket, word);
    lock = lock ? lock : add_lock(all, bucket, word);
    uint32_t state = pls_load(word, PLS_COMPETING);
    if (state == UNSEEN && pls_cas(word, &state, BEING_SEEN, PLS_COMPETING)) {
        /* The last mutex at this address was given up while it was locked. */
        if (lock->holder)
            release(lock);
        pls_store(word, FREE, PLS_COMPETING);
    } else if (state == BEING_SEEN) {
        pls_await_ne(word, BEING_SEEN, PLS_COMPETING);
    }
    return lock;
}

/* Null if all are taken. A thread starts at its own number, so that the seat stays in its cache. */
static seat_t *take_seat(lock_t *lock)
{
    static _Thread_local unsigned own;
    if (own == 0)
        own = ++table()->threads;
    for (unsigned i = 0; i < plsync_run_lock.seats; i++) {
        unsigned number = (own - 1 + i) % plsync_run_lock.seats;
        seat_t *seat = lock->seats[number];
        if (!seat) {
            pls_mutex_lock(&table()->growth);
            seat = add_seat(table(), lock, number);
            pls_mutex_unlock(&table()->growth);
        }
        if (!seat->is_taken && !atomic_exchange(&seat->is_taken, true))
            return seat;
    }
    return NULL;
}

static bool now_held(pls_atomic_u32 *word, lock_t *lock, seat_t *seat)
{
    lock->holder = seat;
    pls_store(word, HELD, PLS_QUANTUM);
    return true;
}

/* A try for a lock that has none: it goes in only if it has the only seat, and keeps others out. */
static bool try_alone(lock_t *lock, seat_t *own)
{
    if (atomic_exchange(&lock->is_being_tried, true))
        return false;
    bool is_alone = true;
    for (unsigned i = 0; i < plsync_run_lock.seats && is_alone; i++) {
        seat_t *seat = lock->seats[i];
        is_alone = !seat || seat == own || !seat->is_taken;
    }
    if (is_alone)
        plsync_run_lock.entry->acquire(lock->object, own->self);
    lock->is_being_tried = false;
    return is_alone;
}

bool chosen_try(pls_atomic_u32 *word)
{
    const struct catalog_entry *entry = plsync_run_lock.entry;
    lock_t *lock = lock_of(word);
    seat_t *seat = pls_load(word, PLS_HINT) == HELD ? NULL : take_seat(lock);
    if (!seat)
        return false;
    if (entry->try_acquire ? entry->try_acquire(lock->object, seat->self) : try_alone(lock, seat))
        return now_held(word, lock, seat);
    seat->is_taken = false;
    return false;
}

bool chosen_lock(pls_atomic_u32 *word, pls_deadline_t deadline)
{
    pls_waiter_t waiter = pls_waiter_start();
    if (deadline.pls_impl_nanoseconds != UINT64_MAX) {
        /* A waiter cannot leave most of these locks' queues. */
        for (; !chosen_try(word); pls_wait(&waiter, 1)) {
            if (pls_deadline_left(deadline) == 0)
                return false;
        }
        return true;
    }
    lock_t *lock = lock_of(word);
    seat_t *seat = take_seat(lock);
    for (; !seat || lock->is_being_tried; seat = seat ? seat : take_seat(lock))
        pls_wait(&waiter, 1);
    plsync_run_lock.entry->acquire(lock->object, seat->self);
    if (lock->holder)
        process_abort("the chosen lock let a second holder into a mutex");
    return now_held(word, lock, seat);
}

void chosen_unlock(pls_atomic_u32 *word)
{
    lock_t *lock = lock_of(word);
    if (!lock->holder)
        return;
    pls_store(word, FREE, PLS_QUANTUM);
    release(lock);
}
