/*
 * NOrec transactions: see plsync/stm.h.
 *
 * The invariant: every entry of the read log held its value at `tx.version`. A transaction that
 * writes nothing takes effect at that version, and has nothing to do at its end. One that writes
 * takes the seqlock, makes sure that the log still holds, and takes effect there.
 *
 * Running alone is taking the seqlock early. Writes are still kept back, so it can be cancelled.
 */

/* A fortified longjmp() goes by a name that ThreadSanitizer does not follow. */
#undef _FORTIFY_SOURCE

#include <errno.h>
#include <setjmp.h>

#include "stm_log.h"
#include "stm_nesting.h"

#if defined(PLS_BACKEND_MODEL)
/* The model runtime has no longjmp(), and needs none of what the sanitizers do in it. */
typedef void *jump_t[5];
#define SET_JUMP(jump) __builtin_setjmp(jump)
#define JUMP(jump) __builtin_longjmp(jump, 1)
#elif defined(_WIN32)
typedef jmp_buf jump_t;
#define SET_JUMP(jump) setjmp(jump)
#define JUMP(jump) longjmp(jump, 1)
#else
/* On some systems setjmp() saves the signal mask, with a system call. */
typedef jmp_buf jump_t;
#define SET_JUMP(jump) _setjmp(jump)
#define JUMP(jump) _longjmp(jump, 1)
#endif

/*
 * How often a transaction checks its log before it runs alone. That bounds its wasted work by a
 * multiple of its length, however busy the others are.
 */
#ifndef PLS_IMPL_STM_PATIENCE
#define PLS_IMPL_STM_PATIENCE 32
#endif

enum {
    /* In spin hints. Chosen with `plsync-bench --workload bank --threads 2`. */
    FIRST_BACKOFF = 16,
    LAST_BACKOFF = 256,

    /* An outcome, beside 0 and errno values. */
    CONFLICT = -1
};

struct transaction {
    pls_stm_tx_t tx;
    bool alone;      /* Holds the seqlock, and `tx.version` is the odd one. */
    unsigned checks; /* Of the log, in all attempts so far. */
    int outcome;     /* Why the attempt was left. */
    jump_t jump;
    struct stm_writes writes;
    struct stm_reads reads;
};

static struct transaction *transaction_of(pls_stm_tx_t *tx)
{
    return (struct transaction *)(void *)tx;
}

static _Noreturn __attribute__((noinline)) void leave(struct transaction *self, int outcome)
{
    self->outcome = outcome;
    JUMP(self->jump);
}

/* Unless the seqlock is held, the answer counts only if the version then proves unchanged. */
static bool log_holds(const struct transaction *self)
{
    for (const pls_impl_stm_read_t *read = self->reads.entries; read < self->tx.next_read; read++) {
        if (pls_load(&read->word->value, PLS_SPECULATIVE) != read->value)
            return false;
    }
    return true;
}

static __attribute__((noinline)) void contend(pls_seqlock_t *lock)
{
    uint32_t backoff = FIRST_BACKOFF;
    pls_waiter_t waiter = pls_waiter_start();
    while (!pls_impl_seqlock_try_write(lock)) {
        pls_wait(&waiter, backoff);
        if (backoff < LAST_BACKOFF)
            backoff *= 2;
    }
}

/* Takes the seqlock, and returns whether the log still holds. */
static inline bool shut_out_others(struct transaction *self)
{
    pls_seqlock_t *lock = &self->tx.stm->lock;
    if (PLS_IMPL_UNLIKELY(!pls_impl_seqlock_try_write(lock)))
        contend(lock);
    pls_seqlock_version_t checked = self->tx.version;
    self->tx.version = pls_load(&lock->version, PLS_NONCOMPETING);
    self->alone = true;
    return self->tx.version == checked + 1 || log_holds(self);
}

static PLS_NO_THREAD_SAFETY_ANALYSIS void let_in_others(struct transaction *self)
{
    self->alone = false;
    pls_seqlock_write_unlock(&self->tx.stm->lock);
}

void pls_impl_stm_run_alone(pls_stm_tx_t *tx)
{
    struct transaction *self = transaction_of(tx);
    /* The next attempt keeps the seqlock, so it is the last. */
    if (!self->alone && !shut_out_others(self))
        leave(self, CONFLICT);
}

/* The version has moved on. Moves the transaction after it, or restarts it. */
static void catch_up(struct transaction *self)
{
    const pls_seqlock_t *lock = &self->tx.stm->lock;
    while (self->checks++ != PLS_IMPL_STM_PATIENCE) {
        self->tx.version = pls_seqlock_read_begin(lock);
        if (!log_holds(self))
            leave(self, CONFLICT);
        if (!pls_seqlock_read_retry(lock, self->tx.version))
            return;
    }
    /* The last check may have been cut short, but then its version is no longer the latest. */
    pls_impl_stm_run_alone(&self->tx);
}

static inline struct stm_write *own_write(struct transaction *self, const pls_stm_word_t *word)
{
    if ((self->tx.written & pls_impl_stm_filter_bit(word)) == 0)
        return NULL;
    return stm_find_write(&self->writes, word);
}

pls_impl_word_t pls_impl_stm_read(pls_stm_tx_t *tx, const pls_stm_word_t *word)
{
    struct transaction *self = transaction_of(tx);
    const struct stm_write *write = own_write(self, word);
    if (write != NULL)
        return write->value;

    if (tx->next_read == tx->end_reads) {
        /* Alone, it will never look at the log again. */
        if (self->alone)
            tx->next_read = self->reads.entries;
        else if (!pls_impl_stm_grow_reads(&self->reads, tx))
            leave(self, ENOMEM);
    }
    pls_impl_word_t value = 0;
    while (!pls_impl_stm_try_read(tx, word, &value))
        catch_up(self);
    return value;
}

static __attribute__((noinline)) void write_any(struct transaction *self, pls_stm_word_t *word,
                                                pls_impl_word_t value)
{
    struct stm_write *write = own_write(self, word);
    if (write == NULL)
        write = stm_add_write(&self->writes, word);
    if (write == NULL)
        leave(self, ENOMEM);
    write->value = value;
    self->tx.written |= pls_impl_stm_filter_bit(word);
}

/* A new word in a short log takes no call, and so saves no registers. */
void pls_impl_stm_write(pls_stm_tx_t *tx, pls_stm_word_t *word, pls_impl_word_t value)
{
    struct transaction *self = transaction_of(tx);
    pls_impl_word_t bit = pls_impl_stm_filter_bit(word);
    if (PLS_IMPL_LIKELY((tx->written & bit) == 0 &&
                        stm_add_first_write(&self->writes, word, value)))
        tx->written |= bit;
    else
        write_any(self, word, value);
}

void pls_impl_stm_cancel(pls_stm_tx_t *tx)
{
    leave(transaction_of(tx), ECANCELED);
}

/* Returns 0, still holding the seqlock if it wrote, or CONFLICT. */
static int commit(struct transaction *self)
{
    if (self->writes.count == 0)
        return 0;
    /* Most conflicts show in this check, while it keeps nobody waiting. */
    if (pls_seqlock_read_retry(&self->tx.stm->lock, self->tx.version))
        catch_up(self);
    if (!self->alone && !shut_out_others(self)) {
        if (self->checks != PLS_IMPL_STM_PATIENCE) {
            self->checks++;
            let_in_others(self);
        }
        return CONFLICT;
    }
    const struct stm_write *end = self->writes.entries + self->writes.count;
    for (const struct stm_write *write = self->writes.entries; write < end; write++)
        pls_store(&write->word->value, write->value, PLS_SPECULATIVE);
    return 0;
}

/* Not part of attempt(): a function that calls setjmp() keeps nothing in registers. */
static __attribute__((noinline)) int run_and_commit(struct transaction *self, pls_stm_body_t *body,
                                                    void *argument)
{
    stm_empty_logs(&self->reads, &self->writes, &self->tx);
    if (!self->alone)
        self->tx.version = pls_seqlock_read_begin(&self->tx.stm->lock);
    body(&self->tx, argument);
    return commit(self);
}

/* Not part of its caller, whose locals a jump would leave indeterminate. */
static __attribute__((noinline)) int attempt(struct transaction *self, pls_stm_body_t *body,
                                             void *argument)
{
    if (SET_JUMP(self->jump) != 0)
        return self->outcome;
    return run_and_commit(self, body, argument);
}

/* The transaction that this copy of the library has begun in this thread, and the thread's record.
 */
static _Thread_local struct {
    pls_stm_tx_t *current;
    struct stm_thread *record;
} this_thread;

#ifdef PLS_BACKEND_MODEL
/* The model has one copy of the library, so nothing need find the record. */
static bool prepare(pls_stm_t *stm)
{
    static _Thread_local struct stm_thread record;
    (void)stm;
    this_thread.record = &record;
    return true;
}
#else
static inline bool prepare(pls_stm_t *stm)
{
    if (PLS_IMPL_UNLIKELY(!stm_thread_serves(this_thread.record, stm)))
        this_thread.record = pls_impl_stm_find_thread(stm);
    return this_thread.record != NULL;
}
#endif

bool pls_impl_stm_prepare(pls_stm_t *stm)
{
    return prepare(stm);
}

static int run_nested(pls_stm_tx_t *outer, pls_stm_t *stm, pls_stm_body_t *body, void *argument)
{
    if (outer->stm != stm)
        return EINVAL;
    body(outer, argument);
    return 0;
}

int pls_impl_stm_run(pls_stm_t *stm, pls_stm_body_t *body, void *argument)
{
    if (this_thread.current != NULL)
        return run_nested(this_thread.current, stm, body, argument);
    if (!prepare(stm))
        return ENOMEM;
    struct stm_running *running = &this_thread.record->running;
    const struct stm_running before = *running;
    pls_impl_word_t serial = pls_load(&stm->serial, PLS_NONORDERING);
    if (before.tx != NULL && before.serial == serial)
        return run_nested(before.tx, stm, body, argument);

    /* Most of it is log space, which needs no clearing. */
    struct transaction self;
    self.tx.stm = stm;
    self.alone = false;
    self.checks = 0;
    stm_open_logs(&self.reads, &self.writes, &self.tx);

    this_thread.current = &self.tx;
    *running = (struct stm_running){&self.tx, serial};
    int outcome = CONFLICT;
    while (outcome == CONFLICT)
        outcome = attempt(&self, body, argument);
    *running = before;
    this_thread.current = NULL;

    if (self.alone)
        let_in_others(&self);
    stm_close_logs(&self.reads, &self.writes);
    return outcome;
}
