/*
 * What PLS_DEBUG knows about each lock, kept beside the locks so that their sizes do not change.
 *
 * Every file that is compiled with PLS_DEBUG defines the registry, and the linker keeps one, so no
 * library is needed. It never allocates, since the lock being checked may be the allocator's. One
 * spin lock guards it all.
 */
#ifndef PLS_IMPL_DEBUG_REGISTRY_H
#define PLS_IMPL_DEBUG_REGISTRY_H

#if !defined(__GNUC__) || !__STDC_HOSTED__
#error "plsync: PLS_DEBUG needs GCC or Clang, and a C library to print with"
#endif

#ifndef _WIN32
#include <pthread.h>
#endif

#include <plsync/atomic.h>
#include <plsync/impl/debug/report.h>

enum {
    PLS_IMPL_DEBUG_LOCKS = 65536, /* Past this, idle locks are forgotten, oldest first. */
    PLS_IMPL_DEBUG_EDGES = 16384, /* Past this, the oldest orders are forgotten. */
    PLS_IMPL_DEBUG_CHAINS = 16381
};

/* A lock. */
struct pls_impl_record {
    const void *lock;
    size_t size;
    uint64_t birth; /* Differs for each lock that this record has stood for. */
    uint32_t users; /* Holds, and calls that are after one. */
    bool ordered;   /* Whether it is at either end of an edge. */
    uint64_t edges; /* The number of the newest edge that ends here; 0 for none. */
    struct pls_impl_record *chain;
    /* For the search in order.h. */
    uint64_t visit;
    struct pls_impl_record *next_to_visit;
    const struct pls_impl_edge *reached_by;
};

/* A thread waited for `after` while it held `before`. */
struct pls_impl_edge {
    struct pls_impl_record *before;
    struct pls_impl_record *after;
    uint64_t before_birth;
    uint64_t older; /* The number of the previous edge that ends at `after`. */
    struct pls_impl_trace trace;
};

/* A thread holds a lock, or is waiting for it with no way out. */
struct pls_impl_hold {
    struct pls_impl_record *record;
    struct pls_impl_hold *older;
    bool shared;
};

struct pls_impl_registry {
    pls_atomic_u32 locked;
    pls_atomic_u32 started;
    uint64_t clock; /* Gives out births and visits. */
    uint64_t edge_count;
    size_t next_record;
    size_t hold_count;
    struct pls_impl_hold *spare_holds;
    struct pls_impl_record *chains[PLS_IMPL_DEBUG_CHAINS];
    struct pls_impl_record records[PLS_IMPL_DEBUG_LOCKS];
    struct pls_impl_edge edges[PLS_IMPL_DEBUG_EDGES];
    struct pls_impl_hold holds[PLS_IMPL_DEBUG_LOCKS];
};

struct pls_impl_thread {
    struct pls_impl_hold *holds; /* Newest first. */
    unsigned depth;              /* How many times it has entered the registry. */
};

PLS_IMPL_EXTERN struct pls_impl_registry pls_impl_debug;
PLS_IMPL_EXTERN __thread struct pls_impl_thread pls_impl_debug_self;
/* NOLINTBEGIN(misc-definitions-in-headers) */
PLS_IMPL_ONE_PER_PROGRAM struct pls_impl_registry pls_impl_debug;
PLS_IMPL_ONE_PER_PROGRAM __thread struct pls_impl_thread pls_impl_debug_self;
/* NOLINTEND(misc-definitions-in-headers) */

PLS_IMPL_CHECKER void pls_impl_registry_lock(void)
{
    if (pls_impl_debug_self.depth++ > 0)
        return;
    pls_waiter_t waiter = pls_waiter_start();
    while (pls_test_and_set(&pls_impl_debug.locked, PLS_LOOP))
        pls_wait(&waiter, 16);
}

PLS_IMPL_CHECKER void pls_impl_registry_unlock(void)
{
    if (pls_impl_debug_self.depth == 1)
        pls_store(&pls_impl_debug.locked, 0, PLS_LOOP);
    pls_impl_debug_self.depth--;
}

/* Does what may allocate, before any lock is held. */
__attribute__((__constructor__)) PLS_IMPL_CHECKER void pls_impl_registry_start(void)
{
    if (pls_test_and_set(&pls_impl_debug.started, PLS_NONORDERING))
        return;
    struct pls_impl_trace first;
    pls_impl_trace_here(&first);
#ifndef _WIN32
    pthread_atfork(pls_impl_registry_lock, pls_impl_registry_unlock, pls_impl_registry_unlock);
#endif
}

PLS_IMPL_CHECKER struct pls_impl_record **pls_impl_link_to(const void *lock)
{
    struct pls_impl_record **link =
        &pls_impl_debug.chains[PLS_IMPL_REINTERPRET(uintptr_t, lock) % PLS_IMPL_DEBUG_CHAINS];
    while (*link != PLS_IMPL_NULL && (*link)->lock != lock)
        link = &(*link)->chain;
    return link;
}

/* From now on the record stands for a new lock, and the edges of the old one are dead. */
PLS_IMPL_CHECKER void pls_impl_forget(struct pls_impl_record *record)
{
    record->birth = ++pls_impl_debug.clock;
    record->ordered = false;
    record->edges = 0;
}

__attribute__((__noreturn__)) PLS_IMPL_CHECKER void pls_impl_registry_is_full(void)
{
    fprintf(stderr, "plsync: PLS_DEBUG can follow at most %d holds at once\n",
            PLS_IMPL_DEBUG_LOCKS);
    pls_impl_stop();
}

PLS_IMPL_CHECKER struct pls_impl_record *pls_impl_idle_record(void)
{
    for (size_t tries = 0; tries < PLS_IMPL_DEBUG_LOCKS; tries++) {
        struct pls_impl_record *record =
            &pls_impl_debug.records[pls_impl_debug.next_record++ % PLS_IMPL_DEBUG_LOCKS];
        if (record->users == 0)
            return record;
    }
    pls_impl_registry_is_full();
}

/* Finds the lock's record, or makes one. */
PLS_IMPL_CHECKER struct pls_impl_record *pls_impl_record_of(const void *lock)
{
    struct pls_impl_record *record = *pls_impl_link_to(lock);
    if (record != PLS_IMPL_NULL)
        return record;
    record = pls_impl_idle_record();
    if (record->lock != PLS_IMPL_NULL)
        *pls_impl_link_to(record->lock) = record->chain;
    record->lock = lock;
    record->chain = PLS_IMPL_NULL;
    pls_impl_forget(record);
    *pls_impl_link_to(lock) = record;
    return record;
}

PLS_IMPL_CHECKER void pls_impl_add_hold(struct pls_impl_record *record, bool shared)
{
    struct pls_impl_hold *hold = pls_impl_debug.spare_holds;
    if (hold != PLS_IMPL_NULL)
        pls_impl_debug.spare_holds = hold->older;
    else if (pls_impl_debug.hold_count < PLS_IMPL_DEBUG_LOCKS)
        hold = &pls_impl_debug.holds[pls_impl_debug.hold_count++];
    else
        pls_impl_registry_is_full();
    hold->record = record;
    hold->shared = shared;
    hold->older = pls_impl_debug_self.holds;
    pls_impl_debug_self.holds = hold;
}

/* The link to this thread's newest hold of the lock. It holds null if there is none. */
PLS_IMPL_CHECKER struct pls_impl_hold **pls_impl_own_hold(const struct pls_impl_record *record)
{
    struct pls_impl_hold **link = &pls_impl_debug_self.holds;
    while (*link != PLS_IMPL_NULL && (*link)->record != record)
        link = &(*link)->older;
    return link;
}

PLS_IMPL_CHECKER void pls_impl_remove_hold(struct pls_impl_hold **link)
{
    struct pls_impl_hold *hold = *link;
    *link = hold->older;
    hold->older = pls_impl_debug.spare_holds;
    pls_impl_debug.spare_holds = hold;
}

#endif
