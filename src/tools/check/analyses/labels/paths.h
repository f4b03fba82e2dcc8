/*
 * The condition of PLS_NONORDERING, after DRFrlx.
 *
 * A path runs through program order, and from an atomic access to any later one that conflicts
 * with it. Unlike a chain it may run from a read to the write that follows, as in store buffering.
 * Two conflicting accesses that a path joins must also be joined by one that crosses between
 * threads at no non-ordering access to another location.
 */
#ifndef CHECK_ANALYSES_LABELS_PATHS_H
#define CHECK_ANALYSES_LABELS_PATHS_H

#include "check/analyses/labels/accesses.h"

/* A non-ordering access that is all that orders the pair that it stores in `*ordered`, or NULL. */
const shared_access_t *paths_find_ordering(const accesses_t *accesses, conflict_pair_t *ordered);

#endif
