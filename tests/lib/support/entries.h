/*
 * The order in which a lock that is not FIFO admits its waiters. A test holds the lock while it
 * lines the waiters up one by one, so no outcome depends on timing.
 */
#ifndef TESTS_LIB_ENTRIES_H
#define TESTS_LIB_ENTRIES_H

#include <string.h>

#include <plsync/cna.h>
#include <plsync/reciprocating.h>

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

/* The waiters' numbers in the order of their entry. */
static char entries[MAX_WAITERS + 1];

static inline void note_entry(const struct waiter *waiter)
{
    entries[strlen(entries)] = (char)('0' + (waiter - waiters));
}

static inline void assert_entries(const char *expected)
{
    size_t count = strlen(expected);
    for (size_t i = 0; i < count; i++)
        join_thread(waiters[i].thread);
    assert_memory_equal(entries, expected, count + 1);
    memset(entries, 0, sizeof entries);
    memset(waiters, 0, sizeof waiters);
}

#endif
