/*
 * A condition variable comes from a parent process, where one thread was in its queue and another
 * held its guard. Two threads of the child use it at once.
 */
#include <pthread.h>
#include <stdlib.h>

#include <plsync/cond.h>

static pls_cond_t cond;

static void *wake_all(void *unused)
{
    pls_cond_broadcast(&cond);
    return unused;
}

int main(void)
{
    struct pls_impl_cond_node *gone = malloc(sizeof *gone), self;
    pls_store(&cond.first, gone, PLS_NONCOMPETING);
    free(gone);
    pls_store(&cond.guard.word, PLS_IMPL_MUTEX_HELD, PLS_NONCOMPETING);
    pls_store(&cond.process, 2, PLS_NONCOMPETING);

    pthread_t other;
    pthread_create(&other, NULL, wake_all, NULL);
    pls_impl_cond_enqueue(&cond, &self);
    pthread_join(other, NULL);
    pls_cond_signal(&cond);
    return pls_impl_cond_sleep(&cond, &self, pls_deadline_never()) ? 0 : 1;
}
