/*
 * WAITERS threads each take a unit that main() posts, and read what it wrote first. The first TIMED
 * of them have a deadline, and get no unit of their own: one that takes a unit posts it back. With
 * FREED, the only waiter frees the semaphore at once.
 */
#include <assert.h>
#include <pthread.h>
#include <stdlib.h>

#include <plsync/semaphore.h>

#ifndef WAITERS
#define WAITERS 2
#endif
#ifndef TIMED
#define TIMED 0
#endif

static pls_semaphore_t *semaphore;
static int data;

static void *wait_for_unit(void *unused)
{
    pls_semaphore_wait(semaphore);
    assert(data == 1);
#ifdef FREED
    free(semaphore);
#endif
    return unused;
}

static void *borrow_unit(void *unused)
{
    if (pls_semaphore_wait_until(semaphore, pls_deadline_in(1000)))
        pls_semaphore_post(semaphore);
    return unused;
}

int main(void)
{
    semaphore = calloc(1, sizeof *semaphore);
    pthread_t threads[WAITERS];
    for (int i = 0; i < WAITERS; i++)
        pthread_create(&threads[i], NULL, i < TIMED ? borrow_unit : wait_for_unit, NULL);
    data = 1;
    for (int i = TIMED; i < WAITERS; i++)
        pls_semaphore_post(semaphore);
    for (int i = 0; i < WAITERS; i++)
        pthread_join(threads[i], NULL);
#ifndef FREED
    assert(!pls_semaphore_trywait(semaphore));
#endif
    return 0;
}
