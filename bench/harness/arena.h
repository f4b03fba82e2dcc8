/*
 * The memory behind bench_alloc().
 *
 * How long a cache line takes to move depends on its physical address. The first part of the
 * arena is shared with the trials' processes, so contenders meet on the very same lines.
 */
#ifndef BENCH_HARNESS_ARENA_H
#define BENCH_HARNESS_ARENA_H

#include <stddef.h>

/* Gives the trials that follow other pages, so that no one address decides a comparison. */
void arena_renew(void);

/* Zeroed memory for a trial, aligned to CATALOG_ALIGNMENT. Null, with errno set, if refused. */
void *arena_take(size_t bytes);

/* Zeroed memory that this process shares with the children that it forks from now on. */
void *arena_map_shared(size_t bytes);

#endif
