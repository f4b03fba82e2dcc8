/*
 * Each of two transactions sets its own word unless the other's is set, so exactly one commits.
 * A third changes the version under them without a conflict.
 */
#include <plsync/stm.h>

#include "family_threads.h"

static pls_stm_t stm;
static pls_stm_word_t words[3];

static void claim(pls_stm_tx_t *tx, void *argument)
{
    unsigned id = *(const unsigned *)argument;
    pls_stm_write(tx, &words[id], 1);
    if (id < 2 && pls_stm_read(tx, &words[1 - id]) != 0)
        pls_stm_cancel(tx);
}

static void run(unsigned id)
{
    pls_stm_run(&stm, claim, &id);
}

int main(void)
{
    run_threads(3);
    assert(pls_stm_get(&words[0]) + pls_stm_get(&words[1]) == 1 && pls_stm_get(&words[2]) == 1);
}
