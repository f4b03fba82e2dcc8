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
    uint8_t width; /* Of an atomic access's location. */
    bool writes, atomic, frees;
    const event_t *after; /* The thread's latest event, which says what the access follows. */
} access_t;

typedef enum {
    CONFLICT_NONE,
    CONFLICT_RACE,
    CONFLICT_FREED,
    CONFLICT_RETURNED,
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
    uint8_t bytes, size; /* A bit for each byte that is in its first word. */
} binding_t;

typedef struct shadow shadow_t;

shadow_t *shadow_new(void);
void shadow_free(shadow_t *shadow);

/* Forgets everything, in constant time. */
void shadow_reset(shadow_t *shadow);

/* Checks an access against earlier ones and records it. A plain write unbinds what it overlaps. */
conflict_t shadow_access(shadow_t *shadow, const graph_t *graph, const access_t *access,
                         const step_t *steps);

/* Whether the model orders one access before another. It does not use the earlier one's `after`. */
bool shadow_is_ordered(const graph_t *graph, const access_t *earlier, const access_t *access,
                       const step_t *steps);

/* Whether any of these bytes, which lie in one word, has been written. */
bool shadow_was_written(shadow_t *shadow, uintptr_t address, size_t size);

/* Forgets the accesses to a block that is given out again. */
void shadow_forget(shadow_t *shadow, uintptr_t address, size_t size);

/* The binding of exactly these bytes, or NULL. Valid until the next shadow_bind(). */
binding_t *shadow_binding(shadow_t *shadow, uintptr_t address, size_t size);

/* Binds the bytes to a location, unless they are already, in place of any that they overlap. */
binding_t *shadow_bind(shadow_t *shadow, uintptr_t address, size_t size, int32_t location);

#endif
