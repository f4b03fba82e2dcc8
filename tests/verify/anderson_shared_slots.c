/* Three threads on two slots. */
#include <plsync/anderson.h>

#include "family_threads.h"

static pls_anderson_t lock;
static pls_anderson_slot_t slots[2];
static unsigned sections;

static void run(unsigned id)
{
    for (unsigned i = 0; i < (id == 0 ? 1 : 2); i++) {
        pls_anderson_node_t node;
        pls_anderson_lock(&lock, &node);
        sections++;
        pls_anderson_unlock(&lock, &node);
    }
}

int main(void)
{
    pls_anderson_init(&lock, slots, 2);
    run_threads(3);
    assert(sections == 5);
}
