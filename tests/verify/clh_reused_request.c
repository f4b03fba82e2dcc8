/*
 * clh_trylock.c in few enough steps for a search with load buffering: two exchanges stand for the
 * four requests after which a request comes again. That one is never done, so no trylock may
 * succeed.
 */
#include <plsync/assume.h>
#include <plsync/clh.h>

#include "family_threads.h"

static pls_clh_t lock;
static pls_clh_member_t members[3], between;
static bool taken[3];

static void replace_tail(pls_impl_word_t old, pls_impl_word_t request)
{
    pls_assume((pls_exchange(&lock.tail, request, PLS_NONLOOP) & ~PLS_IMPL_CLH_MARK) == old);
}

static void run(unsigned id)
{
    if (id != 0) {
        taken[id] = pls_clh_trylock(&lock, &members[id]);
        return;
    }
    pls_impl_word_t request = members[0].held, other = pls_impl_clh_next_request(&between);
    replace_tail(request, other);
    pls_store(pls_impl_clh_flag(request), !pls_impl_clh_done_value(request), PLS_NONORDERING);
    replace_tail(other, request);
}

int main(void)
{
    pls_clh_lock(&lock, &members[0]);
    pls_clh_unlock(&lock, &members[0]);
    run_threads(3);
    assert(!taken[1] && !taken[2]);
}
