/*
 * The main thread holds the lock on socket 0 while one thread lines up for each digit of SOCKETS,
 * in that order. The last one races with the hand-offs, and all race with each other's releases.
 */
#include <assert.h>
#include <pthread.h>

#include <plsync/cna.h>

#ifndef SOCKETS
#define SOCKETS "1010"
#endif

enum {
    THREADS = sizeof SOCKETS - 1
};

static pls_cna_t lock;
static unsigned sections;

static void *enter(void *socket)
{
    pls_cna_node_t node;
    pls_cna_lock_on(&lock, &node, (unsigned)(*(const char *)socket - '0'));
    sections++;
    pls_cna_unlock(&lock, &node);
    return NULL;
}

int main(void)
{
    static char sockets[] = SOCKETS;
    pthread_t threads[THREADS];
    pls_cna_node_t node;
    pls_cna_lock_on(&lock, &node, 0);
    void *tail = &node;
    for (unsigned i = 0; i < THREADS; i++) {
        pthread_create(&threads[i], NULL, enter, &sockets[i]);
        if (i + 1 < THREADS)
            tail = pls_await_ne(&lock.tail, tail, PLS_HINT);
    }
    sections++;
    pls_cna_unlock(&lock, &node);

    for (unsigned i = 0; i < THREADS; i++)
        pthread_join(threads[i], NULL);
    assert(sections == THREADS + 1);
}
