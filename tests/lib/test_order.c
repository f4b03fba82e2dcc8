/*
 * The order in which the locks that are not FIFO admit their waiters. Each test holds the lock
 * while it lines the waiters up one by one, so no outcome depends on timing.
 */
#include <string.h>

#define PLS_CNA_MAX_BYPASSES 3
#include <plsync/cna.h>
#include <plsync/reciprocating.h>
#include <plsync/spinlock.h>

#include "common/suite.h"

enum {
    MAX_WAITERS = 8
};

struct waiter {
    pthread_t thread;
    unsigned socket;
    pls_cna_node_t cna;
    pls_reciprocating_node_t reciprocating;
};

static struct waiter waiters[MAX_WAITERS];
static pls_cna_t cna;
static pls_reciprocating_t reciprocating;
static pls_spinlock_t spinlock;

/* The waiters' numbers in the order of their entry. */
static char entries[MAX_WAITERS + 1];

static void note_entry(const struct waiter *waiter)
{
    entries[strlen(entries)] = (char)('0' + (waiter - waiters));
}

static void assert_entries(const char *expected)
{
    size_t count = strlen(expected);
    for (size_t i = 0; i < count; i++)
        join_thread(waiters[i].thread);
    assert_memory_equal(entries, expected, count + 1);
    memset(entries, 0, sizeof entries);
    memset(waiters, 0, sizeof waiters);
}

static void *enter_cna(void *argument)
{
    struct waiter *waiter = argument;
    pls_cna_lock_on(&cna, &waiter->cna, waiter->socket);
    note_entry(waiter);
    pls_cna_unlock(&cna, &waiter->cna);
    return NULL;
}

/* A holder on socket 0, and behind it a waiter on each of `sockets`. */
static void run_cna(const char *sockets)
{
    pls_cna_node_t holder;
    pls_cna_lock_on(&cna, &holder, 0);
    const pls_cna_node_t *last = &holder;
    for (size_t i = 0; sockets[i] != '\0'; i++) {
        waiters[i].socket = (unsigned)(sockets[i] - '0');
        waiters[i].thread = start_thread(enter_cna, &waiters[i]);
        last = pls_await_ne(&last->next, NULL, PLS_LOOP);
    }
    pls_cna_unlock(&cna, &holder);
}

TEST(cna_is_fifo_on_one_socket)
{
    run_cna("00000");
    assert_entries("01234");
}

TEST(cna_serves_one_socket_after_another)
{
    run_cna("120120");
    assert_entries("250314");
}

TEST(cna_returns_the_skipped_to_the_front_when_no_neighbour_waits)
{
    run_cna("1022");
    assert_entries("1023");
}

TEST(cna_passes_over_the_oldest_waiter_only_so_often)
{
    run_cna("1000000");
    assert_entries("1230456");
}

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
    SUITE_ADD(cna_is_fifo_on_one_socket);
    SUITE_ADD(cna_serves_one_socket_after_another);
    SUITE_ADD(cna_returns_the_skipped_to_the_front_when_no_neighbour_waits);
    SUITE_ADD(cna_passes_over_the_oldest_waiter_only_so_often);
    SUITE_ADD(reciprocating_ends_a_batch_before_it_admits_later_arrivals);
    SUITE_ADD(spinlock_waiter_asks_a_shut_lock_to_open);
    SUITE_ADD(spinlock_serves_its_queue_in_order_and_lets_nobody_pass_an_urgent_head);
    return suite_run("family order");
}
