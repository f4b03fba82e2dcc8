/* An MCS lock whose nodes are initialised plainly, on a stack that is reused or on the heap. */
#include "common.h"

#ifndef ROUNDS
#define ROUNDS 1
#endif
#ifndef LINK
#define LINK memory_order_release
#endif
#ifndef FOLLOW
#define FOLLOW memory_order_acquire
#endif

typedef struct node {
    struct node *_Atomic next;
    atomic_int waiting;
} node_t;

static node_t *_Atomic tail;
static int counter;

static void acquire(node_t *node)
{
#ifdef ATOMIC_SET_UP
    STORE(&node->next, NULL, RELAXED);
#else
    *node = (node_t){NULL, 1};
#endif
    node_t *predecessor = EXCHANGE(&tail, node, memory_order_acq_rel);
    if (!predecessor)
        return;
#ifdef ATOMIC_SET_UP
    STORE(&node->waiting, 1, RELAXED);
#endif
    STORE(&predecessor->next, node, LINK);
    while (LOAD(&node->waiting, ACQUIRE)) {
    }
}

static void release(node_t *node)
{
    node_t *last = node, *successor;
    if (atomic_compare_exchange_strong_explicit(&tail, &last, NULL, RELEASE, RELAXED))
        return;
    while (!(successor = LOAD(&node->next, FOLLOW))) {
    }
    STORE(&successor->waiting, 0, RELEASE);
}

static void increment(void)
{
#ifdef HEAP
    node_t *node = malloc(sizeof *node);
#else
    node_t node[1];
#endif
    acquire(node);
    counter++;
    release(node);
#ifdef HEAP
    free(node);
#endif
}

static void work(int me)
{
    (void)me;
    for (int round = 0; round < ROUNDS; round++)
        increment();
}

int main(void)
{
    run_threads();
    assert(counter == THREADS * ROUNDS);
    return 0;
}
