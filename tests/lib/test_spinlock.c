#include <plsync/spinlock.h>

#include "lib/support/entries.h"

static pls_spinlock_t spinlock;

static void *enter_spinlock(void *argument)
{
    pls_spinlock_lock(&spinlock);
    note_entry(argument);
    pls_spinlock_unlock(&spinlock);
    return NULL;
}

static pls_impl_word_t spinlock_word(void)
{
    return pls_load(&spinlock.word, PLS_SYNC);
}

static void await_urgent_waiter(void)
{
    while ((spinlock_word() & PLS_IMPL_SPINLOCK_URGENT) == 0)
        sleep_microseconds(50);
}

TEST(spinlock_waiter_asks_a_shut_lock_to_open)
{
    pls_spinlock_lock(&spinlock);
    waiters[0].thread = start_thread(enter_spinlock, &waiters[0]);
    await_urgent_waiter();
    pls_spinlock_unlock(&spinlock);
    assert_entries("0");
    assert_true(spinlock_word() == 0);
}

TEST(spinlock_serves_its_queue_in_order_and_lets_nobody_pass_an_urgent_head)
{
    /* As a holder leaves it that was asked to open it. */
    pls_store(&spinlock.word, PLS_IMPL_SPINLOCK_OPEN, PLS_NONCOMPETING);
    pls_spinlock_lock(&spinlock);
    for (size_t i = 0; i < 4; i++) {
        const void *tail = pls_impl_spinlock_tail(spinlock_word());
        waiters[i].thread = start_thread(enter_spinlock, &waiters[i]);
        while (pls_impl_spinlock_tail(spinlock_word()) == tail)
            sleep_microseconds(50);
    }
    await_urgent_waiter();
    pls_spinlock_unlock(&spinlock);

    pls_spinlock_lock(&spinlock);
    char first = entries[0];
    pls_spinlock_unlock(&spinlock);
    assert_int_equal(first, '0');
    assert_entries("0123");
    assert_true(spinlock_word() == 0);
}

int main(void)
{
    SUITE_ADD(spinlock_waiter_asks_a_shut_lock_to_open);
    SUITE_ADD(spinlock_serves_its_queue_in_order_and_lets_nobody_pass_an_urgent_head);
    return suite_run("spinlock");
}
