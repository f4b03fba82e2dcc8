/*
 * Waiters that turn urgent at once, on a lock that starts shut or, with OPEN, as a holder leaves it
 * that was asked to open it. The second way, three threads reach every state of the queue.
 */
#define PLS_IMPL_SPINLOCK_LAST_BACKOFF PLS_IMPL_SPINLOCK_FIRST_BACKOFF
#define PLS_IMPL_SPINLOCK_EAGER_POLLS 1
#include <plsync/spinlock.h>

#include "family_threads.h"

static pls_spinlock_t lock;
static unsigned sections;

static void run(unsigned id)
{
    (void)id;
    pls_spinlock_lock(&lock);
    sections++;
    pls_spinlock_unlock(&lock);
}

int main(void)
{
#ifdef OPEN
    pls_store(&lock.word, PLS_IMPL_SPINLOCK_OPEN, PLS_NONCOMPETING);
#endif
    run_threads(3);
    assert(sections == 3);
    assert(pls_load(&lock.word, PLS_NONCOMPETING) == 0);
}
