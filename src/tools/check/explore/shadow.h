/*
 * Shadow memory: for each word that an execution has touched, the accesses that a later one could
 * race with, and the atomic locations that live there.
 */
#ifndef CHECK_EXPLORE_SHADOW_H
#define CHECK_EXPLORE_SHADOW_H

#include "check/graph/graph.h"
#include "check/graph/step.h"

typedef struct {
    uintptr_t address;
    size_t size;
    step_id step;
    uint8_t thread;
    moment_t time;
    bool writes, atomic, frees;
    const event_t *after; /* The thread's latest event, which says what the access follows. */
} access_t;

typedef enum {
    CONFLICT_NONE,
    CONFLICT_RACE,
    CONFLICT_FREED,
    CONFLICT_MIXED_SIZE, /* Unordered atomic accesses that overlap only in part. */
} conflict_kind_t;

typedef struct {
    conflict_kind_t kind;
    step_id other;
} conflict_t;

/* Ties some bytes of a word to a location of the graph. */
typedef struct {
    int32_t location;
    event_id stored; /* The write whose value memory holds. */
    int32_t next;
    uint8_t bytes;
} binding_t;

typedef struct shadow shadow_t;

shadow_t *shadow_new(void);
void shadow_free(shadow_t *shadow);

/* Forgets everything, in constant time. */
void shadow_reset(shadow_t *shadow);

/* Checks an access against earlier ones and records it. A plain write unbinds what it overlaps. */
conflict_t shadow_access(shadow_t *shadow, const graph_t *graph, const access_t *access,
                         const step_t *steps);

/* The binding of exactly these bytes, or NULL. Valid until the next shadow_bind(). */
binding_t *shadow_binding(shadow_t *shadow, uintptr_t address, size_t size);

/* Binds the bytes to a location, unless they are already, in place of any that they overlap. */
binding_t *shadow_bind(shadow_t *shadow, uintptr_t address, size_t size, int32_t location);

#endif
