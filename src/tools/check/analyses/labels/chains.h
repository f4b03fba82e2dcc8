/*
 * Ordering chains, as vector clocks.
 *
 * A chain is u, a write after it, a read that sees that write, and so on, to v after the last
 * read. Only if all are on one location may u be the first write and v the last read.
 */
#ifndef CHECK_ANALYSES_LABELS_CHAINS_H
#define CHECK_ANALYSES_LABELS_CHAINS_H

#include "check/analyses/labels/accesses.h"

/* Zero bytes are empty, and building again reuses the memory. */
typedef struct {
    const accesses_t *accesses;
    struct chain_clocks *clocks; /* For each event. */
    int32_t capacity;
} chains_t;

/* Finds the chains whose links all have `usable[2 * site + writes]`, or with NULL all chains. */
void chains_build(chains_t *chains, const accesses_t *accesses, const execution_t *execution,
                  const bool *usable);

/* Whether a chain joins the two, or two chains that meet at a write to their location. */
bool chains_join(const chains_t *chains, conflict_pair_t pair);

void chains_free(chains_t *chains);

#endif
