/**
 * @file
 * Software transactions: NOrec (Dalessandro, Spear and Scott, 2010). Needs `libplsync`.
 *
 * A transaction is a function that reads and writes shared words as if no other thread existed:
 * @code
 * static void transfer(pls_stm_tx_t *tx, void *argument)
 * {
 *     const struct order *order = argument;
 *     intptr_t left = pls_stm_read(tx, order->from) - order->amount;
 *     if (left < 0)
 *         pls_stm_cancel(tx);
 *     pls_stm_write(tx, order->from, left);
 *     pls_stm_write(tx, order->to, pls_stm_read(tx, order->to) + order->amount);
 * }
 *
 * int error = pls_stm_run(&bank, transfer, &order);
 * @endcode
 *
 * It is a seqlock's reader that keeps its writes to itself, and becomes the writer only to store
 * them. When the version changes it need not start again: it logs what it reads, and carries on if
 * all those words still hold the same values. The version is checked on every read, so even a
 * transaction that is about to fail has seen only one consistent state.
 *
 * **Any read can leave the function, as `longjmp()` does, and start it again.** So the function
 * must not take locks, allocate, do I/O or change other shared memory, unless it has called
 * pls_stm_run_alone(). It must not throw, or have locals with destructors.
 *
 * **A word that a transaction has unlinked can still be read by those that are running.** Reuse
 * such memory for the same words at once, but free it only after they have ended.
 *
 * docs/transactions.md has the rules in full.
 */
#ifndef PLS_STM_H
#define PLS_STM_H

#include <plsync/impl/library.h>
#include <plsync/impl/tsan.h>
#include <plsync/impl/word.h>
#include <plsync/seqlock.h>

/**
 * A domain: the transactions that share words must all run in the same one. Zero bytes are a new
 * domain, and it needs no destroy.
 */
typedef struct {
    pls_seqlock_t lock;     /**< @private Held to store a transaction's writes, or to run alone. */
    pls_atomic_ptr threads; /**< @private Set on first use: see src/lib/stm_nesting.h. */
    pls_impl_atomic_word_t serial; /**< @private Likewise. */
} pls_stm_t;

/** A word that transactions share: an `intptr_t` or a pointer. Zero bytes are 0, or null. */
typedef struct {
    pls_impl_atomic_word_t value; /**< @private */
} pls_stm_word_t;

/* clang-format off */
/** A new domain. */
#define PLS_STM_INIT {PLS_SEQLOCK_INIT, {PLS_IMPL_NULL}, {0}}
/** A word that holds the integer @p value. */
#define PLS_STM_WORD_INIT(value) {{PLS_IMPL_CAST(pls_impl_word_t, value)}}
/* clang-format on */

/** @cond */
typedef struct {
    const pls_stm_word_t *word;
    pls_impl_word_t value;
} pls_impl_stm_read_t;
/** @endcond */

/** A running transaction. It belongs to one thread, and ends with its function. */
typedef struct {
    pls_stm_t *stm;                 /**< @private */
    pls_seqlock_version_t version;  /**< @private At which all reads so far held together. */
    pls_impl_word_t written;        /**< @private The filter bits of the words written so far. */
    pls_impl_stm_read_t *next_read; /**< @private The free part of the read log. */
    pls_impl_stm_read_t *end_reads; /**< @private */
} pls_stm_tx_t;

/** A transaction's code. It may be started several times. */
typedef void pls_stm_body_t(pls_stm_tx_t *tx, void *argument);

/** @cond */
#ifdef __GNUC__
#define PLS_IMPL_STM_NORETURN __attribute__((__noreturn__))
#else
#define PLS_IMPL_STM_NORETURN
#endif
#ifdef __cplusplus
#define PLS_IMPL_STM_NOEXCEPT noexcept
#else
#define PLS_IMPL_STM_NOEXCEPT
#endif

PLS_IMPL_API bool pls_impl_stm_prepare(pls_stm_t *stm);
PLS_IMPL_API int pls_impl_stm_run(pls_stm_t *stm, pls_stm_body_t *body, void *argument);
PLS_IMPL_API pls_impl_word_t pls_impl_stm_read(pls_stm_tx_t *tx, const pls_stm_word_t *word);
PLS_IMPL_API void pls_impl_stm_write(pls_stm_tx_t *tx, pls_stm_word_t *word, pls_impl_word_t value);
PLS_IMPL_API void pls_impl_stm_run_alone(pls_stm_tx_t *tx);
PLS_IMPL_API void pls_impl_stm_cancel(pls_stm_tx_t *tx);

/* One of 32 bits. If it is clear in `written`, the transaction has not written the word. */
PLS_INLINE pls_impl_word_t pls_impl_stm_filter_bit(const pls_stm_word_t *word)
{
    return PLS_IMPL_BIT((PLS_IMPL_ADDRESS_WORD(word) * 0x9E3779B1U >> 27) % 32);
}

/* Reads and logs a word, unless the version has moved on. The log has room. */
PLS_INLINE bool pls_impl_stm_try_read(pls_stm_tx_t *tx, const pls_stm_word_t *word,
                                      pls_impl_word_t *value)
{
    pls_impl_stm_read_t *entry = tx->next_read;
    *value = pls_load(&word->value, PLS_SPECULATIVE);
    if (PLS_IMPL_UNLIKELY(pls_seqlock_read_retry(&tx->stm->lock, tx->version)))
        return false;
    entry->word = word;
    entry->value = *value;
    tx->next_read = entry + 1;
    return true;
}

typedef struct {
    pls_stm_body_t *body;
    void *argument;
} pls_impl_stm_call_t;

/*
 * Goes round a body. A race detector may not see into the library, so it is told what a transaction
 * orders. An exception would leave the transaction open for ever, so it ends the program.
 */
PLS_INLINE void pls_impl_stm_guarded_body(pls_stm_tx_t *tx, void *argument) PLS_IMPL_STM_NOEXCEPT
{
    const pls_impl_stm_call_t *call = PLS_IMPL_CAST(const pls_impl_stm_call_t *, argument);
    pls_impl_tsan_acquire(tx->stm);
    call->body(tx, call->argument);
    pls_impl_tsan_release(tx->stm);
}
/** @endcond */

/**
 * Runs `body(tx, argument)` as one transaction, again and again until it meets no conflict. One
 * that keeps meeting them shuts out the others, so that it finishes.
 *
 * Inside another transaction, it runs @p body as a part of that one.
 *
 * @retval 0 All its writes took effect at one instant. If nested: they will with the outer one's.
 * @retval ECANCELED It called pls_stm_cancel(), and wrote nothing.
 * @retval ENOMEM Memory ran out, and it wrote nothing.
 * @retval EINVAL The thread is in a transaction of another domain, and @p body was not run.
 */
PLS_INLINE int pls_stm_run(pls_stm_t *stm, pls_stm_body_t *body, void *argument)
{
#if defined(__cplusplus) || defined(PLS_IMPL_THREAD_SANITIZER) || defined(PLS_VALGRIND)
    pls_impl_stm_call_t call = {body, argument};
#ifdef PLS_VALGRIND
    pls_impl_tsan_before_unordered(stm);
    pls_impl_stm_prepare(stm);
    pls_impl_tsan_after_unordered(stm);
#endif
    int outcome = pls_impl_stm_run(stm, pls_impl_stm_guarded_body, &call);
    pls_impl_tsan_acquire(stm);
    return outcome;
#else
    return pls_impl_stm_run(stm, body, argument);
#endif
}

/** Returns @p word as the transaction sees it, its own writes included. May restart it. */
PLS_INLINE intptr_t pls_stm_read(pls_stm_tx_t *tx, const pls_stm_word_t *word)
{
    pls_impl_word_t value = 0;
    if (PLS_IMPL_UNLIKELY(tx->next_read == tx->end_reads ||
                          (tx->written & pls_impl_stm_filter_bit(word)) != 0 ||
                          !pls_impl_stm_try_read(tx, word, &value))) {
        value = pls_impl_stm_read(tx, word);
        pls_impl_tsan_acquire(tx->stm);
    }
    return PLS_IMPL_CAST(intptr_t, value);
}

/** Sets @p word to @p value: at once for this transaction, and for others when it commits. */
PLS_INLINE void pls_stm_write(pls_stm_tx_t *tx, pls_stm_word_t *word, intptr_t value)
{
    pls_impl_tsan_ignore(word);
    pls_impl_stm_write(tx, word, PLS_IMPL_CAST(pls_impl_word_t, value));
}

/** As pls_stm_read(), for a word that holds a pointer. */
PLS_INLINE void *pls_stm_read_ptr(pls_stm_tx_t *tx, const pls_stm_word_t *word)
{
    return PLS_IMPL_REINTERPRET(void *, pls_stm_read(tx, word));
}

/** As pls_stm_write(), for a word that holds a pointer. */
PLS_INLINE void pls_stm_write_ptr(pls_stm_tx_t *tx, pls_stm_word_t *word, const void *value)
{
    pls_stm_write(tx, word, PLS_IMPL_REINTERPRET(intptr_t, value));
}

/**
 * Abandons the transaction, and all that it is nested in, with nothing written. It does not return:
 * the outermost pls_stm_run() does, with `ECANCELED`.
 */
PLS_IMPL_STM_NORETURN PLS_INLINE void pls_stm_cancel(pls_stm_tx_t *tx)
{
    pls_impl_tsan_release(tx->stm);
    for (;;)
        pls_impl_stm_cancel(tx);
}

/**
 * Makes all other transactions of the domain wait until this one ends. It may restart this one, but
 * once it has returned nothing will, so what follows runs exactly once and may have side effects.
 */
PLS_INLINE void pls_stm_run_alone(pls_stm_tx_t *tx)
{
    pls_impl_stm_run_alone(tx);
    pls_impl_tsan_acquire(tx->stm);
}

/** Returns @p word outside a transaction. No transaction may be writing it meanwhile. */
PLS_INLINE intptr_t pls_stm_get(const pls_stm_word_t *word)
{
    return PLS_IMPL_CAST(intptr_t, pls_load(&word->value, PLS_NONCOMPETING));
}

/**
 * Sets @p word outside a transaction. No other thread may have a way to reach it: it is new, or a
 * transaction that has committed has unlinked it.
 */
PLS_INLINE void pls_stm_set(pls_stm_word_t *word, intptr_t value)
{
    /* A transaction that has yet to notice the unlinking will, if it sees this value. */
    pls_store(&word->value, PLS_IMPL_CAST(pls_impl_word_t, value),
              PLS_WEAKENED(PLS_SPECULATIVE, PLS_RELEASE));
}

/** As pls_stm_get(), for a word that holds a pointer. */
PLS_INLINE void *pls_stm_get_ptr(const pls_stm_word_t *word)
{
    return PLS_IMPL_REINTERPRET(void *, pls_stm_get(word));
}

/** As pls_stm_set(), for a word that holds a pointer. */
PLS_INLINE void pls_stm_set_ptr(pls_stm_word_t *word, const void *value)
{
    pls_stm_set(word, PLS_IMPL_REINTERPRET(intptr_t, value));
}

#endif
