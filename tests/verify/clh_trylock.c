/*
 * Two trylocks against a thread whose fifth request is its first one again. It keeps that hold
 * until both have returned, so a trylock that queued behind it would hang.
 */
#include <plsync/clh.h>

#include "family_threads.h"

static pls_clh_t lock;
static pls_clh_member_t members[3];
static unsigned sections;
static bool taken[3];
static pls_atomic_u32 returned[3];

static void run(unsigned id)
{
    members[id] = (pls_clh_member_t)PLS_CLH_MEMBER_INIT;
    if (id != 0) {
        taken[id] = pls_clh_trylock(&lock, &members[id]);
        pls_store(&returned[id], 1, PLS_LOOP);
        if (taken[id]) {
            sections++;
            pls_clh_unlock(&lock, &members[id]);
        }
        return;
    }
    for (int i = 0; i < 5; i++) {
        pls_clh_lock(&lock, &members[id]);
        sections++;
        for (unsigned other = 1; i == 4 && other < 3; other++)
            pls_await_eq(&returned[other], 1, PLS_LOOP);
        pls_clh_unlock(&lock, &members[id]);
    }
}

int main(void)
{
    run_threads(3);
    assert(sections == 5U + taken[1] + taken[2]);
}
