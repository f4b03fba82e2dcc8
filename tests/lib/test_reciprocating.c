#include <plsync/reciprocating.h>

#include "lib/support/entries.h"

static pls_reciprocating_t reciprocating;

static void *enter_reciprocating(void *argument)
{
    struct waiter *waiter = argument;
    pls_reciprocating_lock(&reciprocating, &waiter->reciprocating);
    note_entry(waiter);
    pls_reciprocating_unlock(&reciprocating, &waiter->reciprocating);
    return NULL;
}

static void line_up_reciprocating(struct waiter *waiter)
{
    waiter->thread = start_thread(enter_reciprocating, waiter);
    pls_await_eq(&reciprocating.arrivals, &waiter->reciprocating, PLS_SYNC);
}

/* While it holds the lock, two more arrive. */
static void *enter_reciprocating_and_linger(void *argument)
{
    struct waiter *waiter = argument;
    pls_reciprocating_lock(&reciprocating, &waiter->reciprocating);
    note_entry(waiter);
    line_up_reciprocating(waiter + 1);
    line_up_reciprocating(waiter + 2);
    pls_reciprocating_unlock(&reciprocating, &waiter->reciprocating);
    return NULL;
}

TEST(reciprocating_ends_a_batch_before_it_admits_later_arrivals)
{
    pls_reciprocating_node_t holder;
    pls_reciprocating_lock(&reciprocating, &holder);
    line_up_reciprocating(&waiters[0]);
    line_up_reciprocating(&waiters[1]);
    waiters[2].thread = start_thread(enter_reciprocating_and_linger, &waiters[2]);
    pls_await_eq(&reciprocating.arrivals, &waiters[2].reciprocating, PLS_SYNC);
    pls_reciprocating_unlock(&reciprocating, &holder);
    assert_entries("21043");
}

int main(void)
{
    SUITE_ADD(reciprocating_ends_a_batch_before_it_admits_later_arrivals);
    return suite_run("reciprocating");
}
