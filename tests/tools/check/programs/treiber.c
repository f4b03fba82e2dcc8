/* Treiber's stack. Freeing a node as soon as it is popped lets another thread read it. */
#include "common.h"

typedef struct node {
    struct node *next;
    int value;
} node_t;

static node_t *_Atomic top;
static int popped[THREADS];

static void work(int me)
{
    node_t *node = malloc(sizeof *node);
    node->value = me + 1;
    node->next = LOAD(&top, RELAXED);
    while (!atomic_compare_exchange_weak_explicit(&top, &node->next, node, RELEASE, RELAXED)) {
    }

    node = LOAD(&top, ACQUIRE);
    while (!atomic_compare_exchange_weak_explicit(&top, &node, node->next, ACQUIRE, ACQUIRE)) {
    }
    popped[me] = node->value;
#ifdef FREES
    free(node);
#endif
}

int main(void)
{
    run_threads();
    int sum = 0;
    for (int i = 0; i < THREADS; i++)
        sum += popped[i];
    assert(sum == THREADS * (THREADS + 1) / 2);
    return 0;
}
