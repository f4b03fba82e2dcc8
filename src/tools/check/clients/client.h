/*
 * What the clients share. A client is the small program in which plsync-check tries an algorithm.
 * The command defines ADAPTER_HEADER, CLIENT_THREADS and CLIENT_ROUNDS.
 *
 * A user's lock file is part of the same translation unit, so names here avoid likely ones.
 */
#ifndef CHECK_CLIENTS_CLIENT_H
#define CHECK_CLIENTS_CLIENT_H

#ifndef ADAPTER_HEADER /* Lets a client be compiled by itself. */
#define ADAPTER_HEADER CLIENT_DEFAULT_ADAPTER
#define CLIENT_THREADS 2
#define CLIENT_ROUNDS 2
#endif

#include ADAPTER_HEADER

/* A variable has a better name in a trace than a heap block has. */
#if defined(ADAPTER_SIZE) || defined(CLIENT_FREES)
#define CLIENT_ON_HEAP 1
#endif

#include <assert.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "catalog/adapter.h"

#ifndef CLIENT_ON_HEAP
static adapter_t CLIENT_OBJECT;
#endif
static adapter_t *client_object;
static adapter_thread_t per_thread[CLIENT_THREADS];

/* What each thread does. */
static void client(adapter_t *object, adapter_thread_t *self);

static void *client_thread(void *self)
{
    client(client_object, self);
    return NULL;
}

static void client_set_up(void)
{
#ifdef CLIENT_ON_HEAP
    size_t size = (adapter_size(CLIENT_THREADS) / CATALOG_ALIGNMENT + 1) * CATALOG_ALIGNMENT;
    client_object = memset(aligned_alloc(CATALOG_ALIGNMENT, size), 0, size);
#else
    client_object = &CLIENT_OBJECT;
#endif
    adapter_init(client_object, CLIENT_THREADS);
    for (unsigned id = 0; id < CLIENT_THREADS; id++)
        adapter_thread_init(client_object, &per_thread[id], id);
}

static void client_run_threads(void)
{
    pthread_t threads[CLIENT_THREADS];
    for (unsigned id = 0; id < CLIENT_THREADS; id++)
        pthread_create(&threads[id], NULL, client_thread, &per_thread[id]);
    for (unsigned id = 0; id < CLIENT_THREADS; id++)
        pthread_join(threads[id], NULL);
}

#endif
