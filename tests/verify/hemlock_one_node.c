/*
 * One thread holds two locks with one node, and each lock has another thread after it. Before and
 * after, each node is plain memory that holds the worst rubbish: the address of its lock.
 */
#include <plsync/hemlock.h>

#include "family_threads.h"

static pls_hemlock_t locks[2];
static pls_hemlock_node_t nodes[3];
static unsigned sections[2];

static void run(unsigned id)
{
    unsigned first = id % 2;
    unsigned last = id == 2 ? 1 : first;
    const pls_hemlock_node_t rubbish = {PLS_ATOMIC_INIT(&locks[first])};
    nodes[id] = rubbish;
    for (unsigned i = first; i <= last; i++) {
        if (id != 0 || !pls_hemlock_trylock(&locks[i], &nodes[id]))
            pls_hemlock_lock(&locks[i], &nodes[id]);
    }
    for (unsigned i = first; i <= last; i++) {
        sections[i]++;
        pls_hemlock_unlock(&locks[i], &nodes[id]);
    }
    nodes[id] = rubbish;
}

int main(void)
{
    run_threads(3);
    assert(sections[0] == 2 && sections[1] == 2);
}
