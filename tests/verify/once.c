/* THREADS threads ask for one call, and each then finds that it has been made, once. */
#include <assert.h>
#include <pthread.h>

#include <plsync/once.h>

#ifndef THREADS
#define THREADS 3
#endif

static pls_once_t once;
static int calls;

static void count(void *total)
{
    ++*(int *)total;
}

static void *ask(void *unused)
{
    pls_once(&once, count, &calls);
    assert(calls == 1);
    return unused;
}

int main(void)
{
    pthread_t threads[THREADS];
    for (int i = 0; i < THREADS; i++)
        pthread_create(&threads[i], NULL, ask, NULL);
    for (int i = 0; i < THREADS; i++)
        pthread_join(threads[i], NULL);
    return 0;
}
