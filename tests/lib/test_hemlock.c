#include <plsync/hemlock.h>

#include "common/suite.h"

enum {
    THREADS = 4,
    ROUNDS = 500
};

struct chain {
    pls_hemlock_t locks[THREADS];
    unsigned sections[THREADS];
};

/* Hand over hand, each thread from its own lock on, so that several wait on one node at once. */
static PLS_NO_THREAD_SAFETY_ANALYSIS void walk_chain(void *context, unsigned id)
{
    struct chain *chain = context;
    pls_hemlock_node_t node;
    for (unsigned round = 0; round < ROUNDS; round++) {
        pls_hemlock_lock(&chain->locks[id], &node);
        for (unsigned i = id; i < THREADS; i++) {
            if (i + 1 < THREADS)
                pls_hemlock_lock(&chain->locks[i + 1], &node);
            chain->sections[i]++;
            pls_hemlock_unlock(&chain->locks[i], &node);
        }
    }
}

TEST(one_hemlock_node_serves_many_locks)
{
    static struct chain chain;
    run_threads(THREADS, walk_chain, &chain);
    for (unsigned i = 0; i < THREADS; i++)
        assert_int_equal(chain.sections[i], (i + 1) * ROUNDS);
}

int main(void)
{
    SUITE_ADD(one_hemlock_node_serves_many_locks);
    return suite_run("hemlock");
}
