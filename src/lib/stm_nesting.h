/*
 * How a transaction finds the one that it is nested in, if another copy of the library began that.
 *
 * Copies have thread-local variables of their own, and any of them may be unloaded. So each thread
 * also has a record on the heap, in a list that is never freed. A domain points to the list of the
 * copy that used it first, and all copies use that one.
 */
#ifndef PLSYNC_LIB_STM_NESTING_H
#define PLSYNC_LIB_STM_NESTING_H

#include <plsync/stm.h>

/*
 * A transaction, and the serial number of its domain. After fork() a new thread may inherit the
 * record of one that was in a transaction, but a domain that is set up afresh gets a new number.
 */
struct stm_running {
    pls_stm_tx_t *tx;
    pls_impl_word_t serial;
};

/* Only its thread uses `running`. The rest never changes once the record is in the list. */
struct stm_thread {
    struct stm_running running;
    void *identity;
    const void *list;
    struct stm_thread *next;
    char padding[PLS_CACHE_LINE_SIZE];
};

/* The calling thread's record for `stm`, or null without memory. Leaves errno alone. */
struct stm_thread *pls_impl_stm_find_thread(pls_stm_t *stm);

/* Whether `thread`, which may be null, is a record that serves `stm` as it is. */
static inline bool stm_thread_serves(const struct stm_thread *thread, const pls_stm_t *stm)
{
    return thread != NULL && thread->list == pls_load(&stm->threads, PLS_NONORDERING) &&
           pls_load(&stm->serial, PLS_NONORDERING) != 0;
}

#endif
