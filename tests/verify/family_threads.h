/* Starts a thread for each of `count` numbers, and joins them all. */
#ifndef TESTS_CLIENTS_FAMILY_THREADS_H
#define TESTS_CLIENTS_FAMILY_THREADS_H

#include <assert.h>
#include <pthread.h>
#include <stdint.h>

static void run(unsigned id);

static void *start(void *id)
{
    run((unsigned)(uintptr_t)id);
    return NULL;
}

static void run_threads(unsigned count)
{
    pthread_t threads[4];
    for (uintptr_t id = 0; id < count; id++)
        pthread_create(&threads[id], NULL, start, (void *)id);
    for (unsigned id = 0; id < count; id++)
        pthread_join(threads[id], NULL);
}

#endif
