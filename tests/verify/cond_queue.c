/*
 * Two threads wait, and one signal races with the first one's deadline. If that wait times out, the
 * signal goes to the second; if not, the second gets one of its own. With
 * -D BROADCAST, one broadcast must do for both.
 *
 * The waiters are queued by hand, in a known order, which leaves the mutex out of the search.
 */
#include <assert.h>
#include <pthread.h>

#include <plsync/cond.h>

static pls_cond_t cond;
static struct pls_impl_cond_node first, second;
static bool first_was_signaled;

static void *wait_briefly(void *unused)
{
    first_was_signaled = pls_impl_cond_sleep(&cond, &first, pls_deadline_in(1)) ||
                         !pls_impl_cond_leave(&cond, &first);
    return unused;
}

static void *wait_patiently(void *unused)
{
    assert(pls_impl_cond_sleep(&cond, &second, pls_deadline_never()));
    return unused;
}

int main(void)
{
    pthread_t brief, patient;
    pls_impl_cond_enqueue(&cond, &first);
    pls_impl_cond_enqueue(&cond, &second);
    pthread_create(&brief, NULL, wait_briefly, NULL);
    pthread_create(&patient, NULL, wait_patiently, NULL);
#ifdef BROADCAST
    pls_cond_broadcast(&cond);
#else
    pls_cond_signal(&cond);
#endif
    pthread_join(brief, NULL);
#ifndef BROADCAST
    if (first_was_signaled)
        pls_cond_signal(&cond);
#endif
    pthread_join(patient, NULL);
    return 0;
}
