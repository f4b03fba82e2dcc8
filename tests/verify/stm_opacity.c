/* Two transactions keep x and y equal. No attempt, even one that will fail, sees them differ. */
#include <plsync/stm.h>

#include "family_threads.h"

#ifndef THREADS
#define THREADS 2
#endif

static pls_stm_t stm;
static pls_stm_word_t x, y;

static void compare(pls_stm_tx_t *tx, void *then_increment)
{
    intptr_t value = pls_stm_read(tx, &x);
    assert(pls_stm_read(tx, &y) == value);
    if (*(bool *)then_increment) {
        pls_stm_write(tx, &x, value + 1);
        pls_stm_write(tx, &y, pls_stm_read(tx, &x));
    }
}

static void run(unsigned id)
{
    bool writes = id < 2;
    assert(pls_stm_run(&stm, compare, &writes) == 0);
}

int main(void)
{
    run_threads(THREADS);
    assert(pls_stm_get(&x) == 2 && pls_stm_get(&y) == 2);
}
