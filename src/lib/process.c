/* The process's one table: which it is, and what fork() does to it. */
#define PLS_IMPL_SETS_PROCESS
#include "process.h"

#include <string.h>

#include "os/os.h"

/* `used`, because the note that leads other copies here is hidden from the optimizer. */
__attribute__((used)) struct pls_impl_process pls_impl_own_table;
struct pls_impl_process *pls_impl_process = &pls_impl_own_table;

static void **own_thread_slot(void)
{
    static _Thread_local void *slot;
    return &slot;
}

void **pls_impl_thread_slot(void)
{
    void **(*shared)(void) = pls_impl_process->thread_slot;
    return shared != NULL ? shared() : own_thread_slot();
}

/* The model has one copy, and no fork(). */
#ifndef PLS_BACKEND_MODEL

static void before_fork(void)
{
    pls_store(&pls_impl_process->swept, 0, PLS_NONORDERING);
}

/*
 * The child has none of the threads that were waiting, or that held a bucket. Each copy of the
 * library has this handler, and only the first to run acts: handlers that run in between may
 * already have started new threads.
 */
static void after_fork(void)
{
    struct pls_impl_process *table = pls_impl_process;
    if (pls_exchange(&table->swept, 1, PLS_NONORDERING) != 0)
        return;
    memset(table->alerts, 0, sizeof table->alerts);
    memset(table->buckets, 0, sizeof table->buckets);
}

/*
 * The earliest priority open to programs. So the table is settled before their constructors use
 * it, and the fork handler runs before any of theirs can unlock a mutex in the child.
 */
__attribute__((constructor(101))) static void start(void)
{
    struct pls_impl_process *first = pls_impl_os_first_table();
    if (pls_impl_process != first)
        pls_impl_process = first;
    /* Only a copy that is loaded with the program can start before the first, and those stay. */
    if (first->thread_slot == NULL)
        first->thread_slot = own_thread_slot;
    pls_impl_os_start(before_fork, after_fork);
}

#endif
