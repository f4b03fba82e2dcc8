/*
 * Two threads queue for a lock that is kept for the head: few enough steps for a search with load
 * buffering, which could let the second act as the head before the first has made it so.
 */
#define PLS_IMPL_SPINLOCK_LAST_BACKOFF PLS_IMPL_SPINLOCK_FIRST_BACKOFF
#define PLS_IMPL_SPINLOCK_EAGER_POLLS 0
#include <plsync/spinlock.h>

#include "family_threads.h"

static pls_spinlock_t lock;
static unsigned sections;

static void run(unsigned id) PLS_NO_THREAD_SAFETY_ANALYSIS
{
    (void)id;
    pls_impl_spinlock_contend(&lock);
    sections++;
    pls_spinlock_unlock(&lock);
}

int main(void)
{
    pls_store(&lock.word, PLS_IMPL_SPINLOCK_OPEN | PLS_IMPL_SPINLOCK_URGENT, PLS_NONCOMPETING);
    run_threads(2);
    assert(sections == 2);
}
