/* One object of a catalog algorithm, with the state of each thread that uses it. */
#ifndef TESTS_LIB_SUBJECT_H
#define TESTS_LIB_SUBJECT_H

#include "catalog/catalog.h"

struct subject {
    const struct catalog_entry *entry;
    unsigned threads;
    void *object; /* Alone on its pages. Null once it is unmapped. */
    size_t bytes;
    char *selves;
};

struct subject subject_create(const struct catalog_entry *entry, unsigned threads);
/* Destroys and unmaps the object alone, so that touching it faults. */
void subject_unmap(struct subject *subject);
void subject_destroy(struct subject *subject);

void *subject_self(const struct subject *subject, unsigned id);
void subject_acquire(const struct subject *subject, unsigned id);
bool subject_try(const struct subject *subject, unsigned id);
void subject_release(const struct subject *subject, unsigned id);

/* A hash of the object's bytes, which other threads may be changing. */
unsigned long long subject_fingerprint(const struct subject *subject);

#endif
