/* Short names for C11's atomics, and a way to run threads. */
#ifndef COMMON_H
#define COMMON_H

#include <assert.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>

#ifndef THREADS
#define THREADS 2
#endif

/* A test weakens a program by defining one of these as RELAXED. */
#define RELAXED memory_order_relaxed
#ifndef ACQUIRE
#define ACQUIRE memory_order_acquire
#endif
#ifndef RELEASE
#define RELEASE memory_order_release
#endif
#ifndef SEQ_CST
#define SEQ_CST memory_order_seq_cst
#endif

#define LOAD atomic_load_explicit
#define STORE atomic_store_explicit
#define EXCHANGE atomic_exchange_explicit
#define ADD atomic_fetch_add_explicit
#define FENCE atomic_thread_fence

static void work(int me);

static void *run_one(void *number)
{
    work((int)(intptr_t)number);
    return NULL;
}

static void run_threads(void)
{
    pthread_t threads[THREADS];
    for (intptr_t i = 0; i < THREADS; i++)
        pthread_create(&threads[i], NULL, run_one, (void *)i);
    for (int i = 0; i < THREADS; i++)
        pthread_join(threads[i], NULL);
}

#endif
