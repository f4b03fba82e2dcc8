/* Broken: each access is atomic, but the deposit is not. */
#include <plsync/plsync.h>
#include <stdatomic.h>

#include "both.h"

static atomic_uint balance;

static void *deposit(void *unused)
{
    unsigned old = atomic_load(&balance);
    atomic_store(&balance, old + 10);
    return unused;
}

int main(void)
{
    run_both(deposit, deposit);
    assert(atomic_load(&balance) == 20);
}
