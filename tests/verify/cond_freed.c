/*
 * A condition variable is freed right after a broadcast, while its waiter may be timing out.
 *
 * The waiter is queued by hand, which leaves the mutex out of the search.
 */
#include <pthread.h>
#include <stdlib.h>

#include <plsync/cond.h>

static void *close_down(void *cond)
{
    pls_cond_broadcast(cond);
    free(cond);
    return NULL;
}

int main(void)
{
    pls_cond_t *cond = calloc(1, sizeof *cond);
    struct pls_impl_cond_node *self = malloc(sizeof *self);
    pthread_t other;
    pls_impl_cond_enqueue(cond, self);
    pthread_create(&other, NULL, close_down, cond);
    if (!pls_impl_cond_sleep(cond, self, pls_deadline_in(1)))
        pls_impl_cond_leave(cond, self);
    free(self);
    pthread_join(other, NULL);
    return 0;
}
