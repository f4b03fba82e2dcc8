/*
 * Another lock behind the mutexes, for --lock and --lock-file.
 *
 * A second preloaded library, made from module.h, defines `plsync_run_lock`. The dynamic linker
 * binds it before any code runs, so every call of the process sees the same choice.
 */
#ifndef RUN_PRELOAD_CHOSEN_H
#define RUN_PRELOAD_CHOSEN_H

#include "catalog/catalog.h"

#include <plsync/atomic.h>
#include <plsync/deadline.h>

enum {
    CHOSEN_MOST_SEATS = 64
};

struct chosen_lock {
    const struct catalog_entry *entry;
    unsigned seats; /* The threads that can be in its calls at once. Others wait for a seat. */
};

extern __attribute__((visibility("default"))) const struct chosen_lock plsync_run_lock;

#ifndef ADAPTER_NAME
#pragma weak plsync_run_lock

static inline bool chosen_exists(void)
{
    return &plsync_run_lock != NULL;
}

/* `word` is the mutex's lock word, which starts as 0. */
bool chosen_lock(pls_atomic_u32 *word, pls_deadline_t deadline);
bool chosen_try(pls_atomic_u32 *word);
void chosen_unlock(pls_atomic_u32 *word);
#endif

#endif
