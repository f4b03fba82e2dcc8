/*
 * One thread publishes a node, unlinks it, and hands it to a second, which overwrites it outside
 * any transaction. A third, which may still hold a pointer to it, sees only what was published.
 */
#include <plsync/stm.h>

#include "family_threads.h"

static struct node {
    int key;
    pls_stm_word_t value;
} node;

static pls_stm_t stm;
static pls_stm_word_t head;
static pls_atomic_u32 unlinked;

static void set_head(pls_stm_tx_t *tx, void *target)
{
    pls_stm_write_ptr(tx, &head, target);
}

static void look(pls_stm_tx_t *tx, void *argument)
{
    (void)argument;
    const struct node *found = pls_stm_read_ptr(tx, &head);
    assert(found == NULL || (found->key == 7 && pls_stm_read(tx, &found->value) == 1));
}

static void run(unsigned id)
{
    if (id == 0) {
        node.key = 7;
        pls_stm_set(&node.value, 1);
        pls_stm_run(&stm, set_head, &node);
        pls_stm_run(&stm, set_head, NULL);
        pls_store(&unlinked, 1, PLS_LOOP);
    } else if (id == 1) {
        pls_await_eq(&unlinked, 1, PLS_LOOP);
        pls_stm_set(&node.value, 2);
    } else {
        pls_stm_run(&stm, look, NULL);
    }
}

int main(void)
{
    run_threads(3);
}
