/*
 * The slow paths of rwlock.h.
 *
 *   `writer`   readers   the lock is   a reader                     a writer
 *   free       any       free or read  enters                       takes `writer`
 *   held       some      draining      sleeps on `writer` as one    waits for `writer`. Its holder
 *                                      of its OBSERVERS             sleeps on `count` or on a slot
 *   held       none      written       the same                     waits for `writer`
 *
 * A read hold is a unit in `count`, or the lock's token in the reader's slot of a table. The lock
 * names its table, so every copy of the library uses the same. Its token is new whenever the lock
 * is, so a hold that a fork() left in the table belongs to no lock that is set up later.
 *
 * Each row that is in use costs every writer a load, and a cache miss if its thread has read
 * since. So a row comes into use only for a thread that finds reads to be much the more common,
 * and now and then a writer takes all rows out of use again.
 */
#include <plsync/impl/rwlock_paths.h>

#include "flag.h"
#include "mutex_word.h"
#include "poll.h"

#define DRAINING PLS_IMPL_RW_DRAINING
#define READER PLS_IMPL_RW_READER
#define READERS PLS_IMPL_RW_READERS
#define WRITES PLS_IMPL_RW_WRITES

/* Chosen with the rows `rw-*` of bench/targets.py. */
enum {
    ONE_WRITE = WRITES & -WRITES,
    /* Among the 16 counted reads before a row comes into use. */
    MOST_WRITES = 2,
    WRITES_PER_RETIREMENT = SPINNING_IS_ON ? 64 : 2,
    /* Nobody wakes a reader that found the count full, so it tries again this often. */
    FULL_COUNT_NANOSECONDS = 1000000
};

typedef struct pls_impl_rwlock lock_t;
typedef struct pls_impl_rwlock_slot slot_t;

/* Slots. */

/* A row for each thread and a column for each lock, by hash. It is never freed. */
enum {
    COLUMNS = SPINNING_IS_ON ? PLS_CACHE_LINE_SIZE / sizeof(slot_t) : 1,
    ROWS_PER_BIT = (PLS_IMPL_RW_ROWS + 31) / 32
};
typedef struct {
    struct {
        PLS_CACHE_ALIGNED slot_t columns[COLUMNS];
    } rows[32 * ROWS_PER_BIT];
    pls_atomic_u32 last_token;
} table_t;

/* A table that has given out this token gives out no more, so that none is used twice. */
#define LAST_TOKEN 0xf0000000U

/* A column for a lock that has none, or null. Only the system writes a table's first zeros. */
static slot_t *column_to_give(void)
{
    static pls_atomic_ptr current;
    void *seen = pls_load(&current, PLS_WEAKENED(PLS_NONSYNC, PLS_RELAXED));
    table_t *table = seen;
    uint32_t last = table != NULL
                        ? pls_load(&table->last_token, PLS_WEAKENED(PLS_NONSYNC, PLS_RELAXED))
                        : LAST_TOKEN;
    if (last >= LAST_TOKEN) {
        table = pls_impl_os_map(sizeof *table);
        table =
            pls_cas(&current, &seen, table, PLS_WEAKENED(PLS_NONSYNC, PLS_RELAXED)) ? table : seen;
    }
    return table != NULL ? &table->rows[0].columns[last % COLUMNS] : NULL;
}

static bool give_token(lock_t *lock)
{
    void *column = pls_load(&lock->column, PLS_WEAKENED(PLS_NONSYNC, PLS_RELAXED));
    if (column == NULL) {
        void *given = column_to_give();
        column = pls_cas(&lock->column, &column, given, PLS_WEAKENED(PLS_NONSYNC, PLS_RELAXED))
                     ? given
                     : column;
    }
    uint32_t token = pls_impl_rwlock_token(lock);
    if (column == NULL || token != 0)
        return column != NULL;
    table_t *table = (void *)((char *)column - (uintptr_t)column % PLS_CACHE_LINE_SIZE);
    if (pls_load(&table->last_token, PLS_WEAKENED(PLS_NONSYNC, PLS_RELAXED)) >= LAST_TOKEN)
        return false;
    pls_cas(&lock->token, &token,
            pls_fetch_add(&table->last_token, 1, PLS_WEAKENED(PLS_NONSYNC, PLS_RELAXED)) + 1,
            PLS_WEAKENED(PLS_NONSYNC, PLS_RELAXED));
    return true;
}

/* The caller has a counted hold, so the next writer sees what this does. */
void pls_impl_rwlock_consider_slot(lock_t *lock)
{
    uint32_t writes = unlocks_between(0, count_unlocks(&lock->writer)) * ONE_WRITE;
    uint32_t count = pls_load(&lock->count, PLS_HINT);
    uint32_t lately = (writes - (count & WRITES)) & WRITES;
    if (lately != 0)
        pls_cas(&lock->count, &count, (count & ~WRITES) | (writes & WRITES),
                PLS_WEAKENED(PLS_NONLOOP, PLS_RELAXED));
    if (lately <= MOST_WRITES * ONE_WRITE && give_token(lock))
        pls_fetch_or(&lock->rows, 1U << pls_impl_rwlock_own_row() % 32,
                     PLS_WEAKENED(PLS_NONLOOP, PLS_RELEASE));
}

/* Reading. */

/* Whoever holds the mutex may count itself in. Returns false if the count is full. */
static bool read_as_holder(lock_t *lock)
{
    bool has_room = (pls_load(&lock->count, PLS_HINT) & PLS_IMPL_RW_FULL) == 0;
    if (has_room)
        pls_fetch_add(&lock->count, READER, PLS_WEAKENED(PLS_NONLOOP, PLS_RELAXED));
    pls_impl_mutex_release(&lock->writer);
    return has_room;
}

/* The mutex may look held only because of an offer that nobody will take. */
bool pls_impl_rwlock_retry_read(lock_t *lock)
{
    return (pls_load(&lock->writer.word, PLS_HINT) & OFFERED) != 0 &&
           pls_impl_mutex_take_lapsed(&lock->writer) && read_as_holder(lock);
}

static pls_impl_sleep_t sleep_until_unlock(lock_t *lock, uint32_t word, uint64_t deadline,
                                           unsigned *timeouts)
{
    pls_atomic_u32 *futex = &lock->writer.word;
    if ((word & HELD) == 0) {
        if ((pls_load(&lock->count, PLS_HINT) & PLS_IMPL_RW_FULL) != 0)
            pls_impl_os_wait(futex, word, OBSERVERS,
                             earlier(deadline, pls_impl_os_now() + FULL_COUNT_NANOSECONDS));
        return pls_impl_os_now() >= deadline ? PLS_IMPL_TIMED_OUT : PLS_IMPL_NOT_WOKEN;
    }
    if ((word & OBSERVERS) == 0 &&
        !pls_cas(futex, &word, word | OBSERVERS, PLS_WEAKENED(PLS_NONLOOP, PLS_RELAXED)))
        return PLS_IMPL_NOT_WOKEN;
    if ((word & LONG_WAITS) != 0)
        return pls_impl_os_wait(futex, word | OBSERVERS, OBSERVERS, deadline);
    return pls_impl_sleep_on_flag(futex, word | OBSERVERS, OBSERVERS, deadline, timeouts);
}

static bool poll_to_read(lock_t *lock, uint64_t deadline)
{
    for (pls_impl_poll_t poll = pls_impl_poll_start(lock, deadline); pls_impl_poll(&poll);) {
        if (!pls_impl_rwlock_has_writer(lock) && pls_impl_rwlock_enter_read(lock))
            return pls_impl_poll_won(&poll);
    }
    return false;
}

bool pls_impl_rwlock_await_read(lock_t *lock, uint64_t deadline)
{
    if (poll_to_read(lock, deadline))
        return true;
    uint64_t since = pls_impl_os_now();
    uint32_t first = pls_load(&lock->writer.word, PLS_HINT);
    unsigned timeouts = 0;
    for (uint32_t word = first;;) {
        bool is_due = (word & HELD) != 0 && unlocks_between(first, word) != 0 &&
                      pls_impl_os_now() - since >= PLS_IMPL_PATIENCE;
        bool in_time = true;
        if ((word & OFFERED) == 0 && !is_due)
            in_time = sleep_until_unlock(lock, word, deadline, &timeouts) != PLS_IMPL_TIMED_OUT;
        else if (!pls_impl_mutex_acquire(&lock->writer, (pls_deadline_t){deadline}))
            in_time = false;
        else if (read_as_holder(lock))
            return true;
        word = pls_load(&lock->writer.word, PLS_HINT);
        if ((word & HELD) == 0 && pls_impl_rwlock_enter_read(lock))
            return true;
        if (!in_time)
            return false;
    }
}

/* Writing. */

void pls_impl_rwlock_wake_writers(const pls_atomic_u32 *word)
{
    pls_impl_os_wake_all(word, PLS_IMPL_EVERYONE);
}

/* These two acquire the sections of the readers that have left. */

static uint32_t counted_readers(const lock_t *lock)
{
    return pls_load(&lock->count, PLS_WEAKENED(PLS_NONLOOP, PLS_ACQUIRE)) & READERS;
}

/* A slot other than `own` that holds the lock, or null. Call it after counted_readers(). */
static inline slot_t *slot_reader(const lock_t *lock, const slot_t *own)
{
    uint32_t rows = pls_load(&lock->rows, PLS_WEAKENED(PLS_NONLOOP, PLS_ACQUIRE));
    if (rows == 0)
        return NULL;
    uint32_t token = pls_impl_rwlock_token(lock);
    void *column = pls_load(&lock->column, PLS_WEAKENED(PLS_NONSYNC, PLS_RELAXED));
    for (; rows != 0; rows &= rows - 1) {
        size_t first = (size_t)__builtin_ctz(rows);
#pragma GCC unroll 8
        for (size_t i = 0; i < ROWS_PER_BIT; i++) {
            slot_t *slot = pls_impl_rwlock_slot_at(column, first + 32 * i);
            if (PLS_IMPL_UNLIKELY(pls_load(&slot->token, PLS_NONLOOP) == token) && slot != own)
                return slot;
        }
    }
    return NULL;
}

static bool has_readers(const lock_t *lock)
{
    return counted_readers(lock) != 0 || slot_reader(lock, NULL) != NULL;
}

static bool poll_until_drained(const lock_t *lock, uint64_t deadline)
{
    for (pls_impl_poll_t poll = pls_impl_poll_start(&lock->count, deadline);
         pls_impl_poll(&poll);) {
        if (!has_readers(lock))
            return pls_impl_poll_won(&poll);
    }
    return false;
}

/* Returns false on a timeout. */
static bool sleep_on_slots(const lock_t *lock, uint64_t deadline)
{
    slot_t *watched = NULL;
    unsigned timeouts = 0;
    for (bool in_time = true;;) {
        slot_t *slot = in_time ? slot_reader(lock, NULL) : NULL;
        if (slot != NULL && slot == watched) {
            in_time =
                pls_impl_sleep_on_flag(&slot->token, pls_impl_rwlock_token(lock), PLS_IMPL_EVERYONE,
                                       deadline, &timeouts) != PLS_IMPL_TIMED_OUT;
            continue;
        }
        if (watched != NULL)
            pls_fetch_sub(&watched->sleepers, 1, PLS_WEAKENED(PLS_NONLOOP, PLS_RELAXED));
        if (slot == NULL)
            return in_time;
        /* Its token is loaded again. A reader that leaves takes the two in the other order. */
        watched = slot;
        pls_fetch_add(&watched->sleepers, 1, PLS_NONLOOP);
    }
}

static bool sleep_until_drained(lock_t *lock, uint64_t deadline)
{
    while (counted_readers(lock) != 0) {
        uint32_t count =
            pls_fetch_or(&lock->count, DRAINING, PLS_WEAKENED(PLS_NONLOOP, PLS_RELAXED));
        if ((count & READERS) != 0 &&
            pls_impl_os_wait(&lock->count, count | DRAINING, PLS_IMPL_EVERYONE, deadline) ==
                PLS_IMPL_TIMED_OUT)
            return !has_readers(lock);
    }
    return sleep_on_slots(lock, deadline) || !has_readers(lock);
}

/* With the mutex held and no reader inside. */
static bool begin_writing(lock_t *lock)
{
    /* A writer that has stepped back may be asleep until a reader has backed out. */
    if ((pls_load(&lock->count, PLS_HINT) & DRAINING) != 0 &&
        (pls_fetch_and(&lock->count, ~DRAINING, PLS_WEAKENED(PLS_NONLOOP, PLS_RELAXED)) &
         READERS) != 0)
        pls_impl_rwlock_wake_writers(&lock->count);
    uint32_t writes = unlocks_between(0, pls_load(&lock->writer.word, PLS_HINT));
    if (writes % WRITES_PER_RETIREMENT == WRITES_PER_RETIREMENT - 1)
        pls_store(&lock->rows, 0, PLS_WEAKENED(PLS_NONLOOP, PLS_RELAXED));
    return true;
}

/* Orders taking the mutex before the check for readers: see pls_impl_rwlock_has_writer(). */
static bool fenced(bool taken)
{
    if (taken)
        pls_fence(PLS_NONLOOP);
    return taken;
}

bool pls_impl_rwlock_await_write(lock_t *lock, bool has_mutex, uint64_t deadline)
{
    if (!has_mutex && !fenced(pls_impl_mutex_contend(&lock->writer, 0, (pls_deadline_t){deadline})))
        return false;
    if (!has_readers(lock) || poll_until_drained(lock, deadline) ||
        sleep_until_drained(lock, deadline))
        return begin_writing(lock);
    pls_impl_mutex_release(&lock->writer);
    return false;
}

/* It gives up its CPU only without the mutex, or every reader would have to wait for its return. */
bool pls_impl_rwlock_write_after_readers(lock_t *lock, uint64_t deadline)
{
    while (fenced(pls_impl_rwlock_claim(lock) ||
                  pls_impl_mutex_contend(&lock->writer, 0, (pls_deadline_t){deadline}))) {
        spin_t spin = spin_for(BRIEF_SPIN_NANOSECONDS, deadline);
        do {
            if (!has_readers(lock))
                return begin_writing(lock);
        } while (spin_again(&spin));
        pls_impl_mutex_release(&lock->writer);
        if (!poll_until_drained(lock, deadline) && !sleep_until_drained(lock, deadline))
            break;
    }
    return false;
}

bool pls_impl_rwlock_try_write(lock_t *lock, bool upgrades)
{
    const slot_t *own = upgrades ? pls_impl_rwlock_held_slot(lock) : NULL;
    uint32_t counted = upgrades && own == NULL ? READER : 0;
    /* Look first: even a claim that is dropped at once would turn readers away. */
    if (counted_readers(lock) != counted || slot_reader(lock, own) != NULL ||
        !fenced(pls_impl_mutex_try(&lock->writer)))
        return false;
    if (counted_readers(lock) != counted || slot_reader(lock, own) != NULL) {
        pls_impl_mutex_release(&lock->writer);
        return false;
    }
    if (upgrades)
        pls_impl_rwlock_leave_read(lock);
    return begin_writing(lock);
}
