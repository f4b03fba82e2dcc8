/* The split counter's guarantee. Each addition is its own bit, so a total says which it counted. */
#include <plsync/split_counter.h>

#include "family_threads.h"

static pls_split_counter_t counter;
static pls_split_counter_slot_t slots[2];

static void run(unsigned id)
{
    if (id == 0) {
        pls_split_counter_add(&counter, 0, 1);
    } else if (id == 1) {
        pls_split_counter_add_exclusive(&counter, 1, 2);
        pls_split_counter_add_exclusive(&counter, 1, 4);
    } else {
        int64_t before = pls_split_counter_read(&counter);
        pls_split_counter_add(&counter, 2, 8);
        int64_t after = pls_split_counter_read(&counter);
        assert((before & 8) == 0 && (after & 8) != 0);
        assert((before & ~after) == 0);
    }
}

int main(void)
{
    pls_split_counter_init(&counter, slots, 2);
    run_threads(3);
    assert(pls_split_counter_read(&counter) == 15);
}
