#define PLS_CNA_MAX_BYPASSES 3
#include <plsync/cna.h>

#include "lib/support/entries.h"

static pls_cna_t cna;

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

int main(void)
{
    SUITE_ADD(cna_is_fifo_on_one_socket);
    SUITE_ADD(cna_serves_one_socket_after_another);
    SUITE_ADD(cna_returns_the_skipped_to_the_front_when_no_neighbour_waits);
    SUITE_ADD(cna_passes_over_the_oldest_waiter_only_so_often);
    return suite_run("cna");
}
