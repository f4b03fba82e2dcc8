/* The shared accesses of one execution, as the definitions of the labels see them. */
#ifndef CHECK_ANALYSES_LABELS_ACCESSES_H
#define CHECK_ANALYSES_LABELS_ACCESSES_H

#include "check/analyses/labels/labeling.h"
#include "check/explore/execution.h"

#include <plsync/label.h>

/* A plain access, an atomic one, or one half of a read-modify-write. */
typedef struct {
    step_id step;
    event_id event; /* Itself or, if it is plain, its thread's last event before it. */
    int32_t site;   /* NO_SITE if it is plain. */
    uintptr_t address;
    size_t size;
    enum pls_label label; /* At the level that is being checked. */
    moment_t time;
    uint8_t thread;
    bool writes;
    bool attempt; /* It looks like a failed iteration of a loop, whatever its label. */
    bool erased;  /* PL3 leaves it out of the execution. */
} shared_access_t;

/* Two conflicting accesses by different threads, neither erased. */
typedef struct {
    const shared_access_t *a, *b;
} conflict_pair_t;

/* Zero bytes are an empty set, and filling it again reuses its memory. */
typedef struct {
    const graph_t *graph;
    shared_access_t *items; /* In the order of the steps. */
    int32_t count, capacity;
    int32_t *of_event; /* For each event: an index into `items`, or -1. */
    int32_t event_capacity;
    conflict_pair_t *pairs;
    int32_t pair_count, pair_capacity;
} accesses_t;

void accesses_collect(accesses_t *accesses, const execution_t *execution, const sites_t *sites,
                      int level);

/* The access that an event makes, or NULL if it makes none or is erased. */
const shared_access_t *accesses_of_event(const accesses_t *accesses, event_id event);

/* The write that a read sees once the erased attempts, or all, are left out; or NO_EVENT. */
event_id accesses_source(const accesses_t *accesses, const shared_access_t *read, bool any_attempt);

void accesses_free(accesses_t *accesses);

/* A site's label at a level: a finer label becomes its parent, and none becomes competing. */
enum pls_label label_at_level(int label, int level);

/* The label of a site's reads or writes. PLS_LOOP on an RMW has a non-competing write. */
enum pls_label label_of_half(const site_t *site, bool writes, int level);

/* Whether a label lets an access be part of a chain that non-competing accesses rely on. */
bool label_is_sync(enum pls_label label);

#endif
