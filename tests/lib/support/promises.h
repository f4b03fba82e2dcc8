/*
 * What the algorithms promise. Each function tries an algorithm briefly and returns whether it
 * kept the promise, so that one suite can require that of the catalog, and another can show that
 * broken algorithms are caught.
 */
#ifndef TESTS_LIB_PROMISES_H
#define TESTS_LIB_PROMISES_H

#include "subject.h"

/* How long a trial keeps its threads busy. It bounds the work, and decides no verdict. */
enum {
    TRIAL_MICROSECONDS = 20000
};

/* With `trying`, every other acquisition is by trylock. */
bool lock_excludes(const struct subject *lock, bool trying);
bool lock_admits_in_order_of_arrival(const struct catalog_entry *entry);
bool failed_try_changes_nothing(const struct catalog_entry *entry);

bool barrier_keeps_threads_in_step(const struct catalog_entry *entry, unsigned threads);

/* The data is `size` bytes, starting `offset` bytes past a page boundary. Needs 4 threads. */
bool seqlock_reads_are_whole(const struct subject *lock, size_t offset, size_t size);

#endif
