/* The part of driver.h for the bank and the pair: one operation, under a lock or as a transaction.
 */
#include <plsync/stm.h>

typedef struct {
    _Alignas(SIM_MAX_LINE_SIZE) pls_stm_word_t word;
} sim_account_t;

sim_account_t *sim_data;

typedef struct {
    sim_account_t *accounts;
    unsigned count, core;
} sim_job_t;

#ifdef SIM_STM
#define SIM_GET(account) pls_stm_read(tx, &job->accounts[account].word)
#define SIM_PUT(account, amount) pls_stm_write(tx, &job->accounts[account].word, amount)
#else
#define SIM_GET(account) pls_stm_get(&job->accounts[account].word)
#define SIM_PUT(account, amount) pls_stm_set(&job->accounts[account].word, amount)
#endif

ADAPTER_INLINE void sim_set_up(void)
{
    sim_data = aligned_alloc(SIM_MAX_LINE_SIZE,
                             pls_impl_model_mark(SIM_MARK_ACCOUNTS, 0) * sizeof *sim_data);
}

static void sim_transfer(pls_stm_tx_t *tx, void *argument)
{
    const sim_job_t *job = argument;
    (void)tx;
#ifdef SIM_STM
    pls_impl_model_mark(SIM_MARK_STM_BEGIN, 0);
#endif
#ifdef SIM_PAIR
    (void)SIM_GET(job->core);
    SIM_PUT(1 - job->core, 1 + job->core);
    pls_impl_model_mark(SIM_MARK_WORK, 0);
#else
    /* The first account pays 1 to each of the others. */
    intptr_t balances[SIM_MAX_LINES];
    for (unsigned i = 0; i < job->count; i++)
        balances[i] = SIM_GET(pls_impl_model_mark(SIM_MARK_ACCOUNT, i));
    pls_impl_model_mark(SIM_MARK_WORK, 0);
    for (unsigned i = 0; i < job->count; i++)
        SIM_PUT(pls_impl_model_mark(SIM_MARK_ACCOUNT, i),
                balances[i] + (i == 0 ? 1 - (intptr_t)job->count : 1));
#endif
}

#ifdef SIM_HTM
/* A transaction reads the lock, so that whoever takes it aborts them all. The pair has no lock. */
static bool sim_elide(pls_ttas_t *lock, sim_job_t *job)
{
    uint64_t outcome = SIM_TX_COMMITTED;
    do {
#ifndef SIM_PAIR
        pls_await_eq(&lock->held, 0, PLS_HINT);
#endif
        pls_impl_model_mark(SIM_MARK_TX_BEGIN, (uintptr_t)lock);
#ifndef SIM_PAIR
        if (pls_load(&lock->held, PLS_HINT) != 0)
            pls_impl_model_mark(SIM_MARK_TX_ABORT, 0);
#endif
        sim_transfer(NULL, job);
        outcome = pls_impl_model_mark(SIM_MARK_TX_COMMIT, 0);
    } while (outcome != SIM_TX_COMMITTED && pls_impl_model_mark(SIM_MARK_TX_RETRY, outcome));
    return outcome == SIM_TX_COMMITTED;
}
#endif

ADAPTER_INLINE void sim_operate(adapter_t *object, adapter_thread_t *self, void *data,
                                unsigned lines)
{
    sim_job_t job = {data, lines, self->id};
    pls_impl_model_mark(SIM_MARK_BEGIN, 0);
#if defined(SIM_STM)
    if (pls_stm_run(object, sim_transfer, &job) != 0)
        abort();
    pls_impl_model_mark(SIM_MARK_DONE, 0);
#elif defined(SIM_HTM)
    if (!sim_elide(object, &job)) {
        pls_ttas_lock(object);
        sim_transfer(NULL, &job);
        pls_ttas_unlock(object);
    }
    pls_impl_model_mark(SIM_MARK_DONE, 0);
#else
    adapter_acquire(object, self);
    pls_impl_model_mark(SIM_MARK_ENTER, 0);
    sim_transfer(NULL, &job);
    pls_impl_model_mark(SIM_MARK_LEAVE, 0);
    adapter_release(object, self);
#endif
}
