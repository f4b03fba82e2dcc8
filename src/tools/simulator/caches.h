/*
 * Every core's cache, under the MESI protocol. Caches have no limit of size, so a copy is lost
 * only to another core's write. This is state alone: who goes when is interconnect.h's matter.
 */
#ifndef SIM_CACHES_H
#define SIM_CACHES_H

#include "simulator/setup.h"

#include <stddef.h>

enum {
    SIM_NOBODY = SIM_MAX_CORES,
    SIM_WORD_BITS = 64
};

/* Cores that wait for the bus, or for one line's directory entry, in order of arrival. */
typedef struct {
    struct sim_core *first;
    struct sim_core *last;
    sim_time_t free_at;
} sim_queue_t;

typedef struct sim_line {
    uintptr_t address;
    struct sim_line *next; /* In its hash bucket. */
    unsigned owner;        /* The core that has it Exclusive or Modified, or SIM_NOBODY. */
    bool modified;
    uint64_t sockets; /* A bit for each that has a copy. */
    uint64_t holders[SIM_MAX_CORES / SIM_WORD_BITS];
    sim_queue_t queue;
} sim_line_t;

typedef struct {
    unsigned line_size;
    sim_line_t **buckets;
    size_t bucket_count; /* A power of two. */
    size_t line_count;
} sim_caches_t;

void sim_caches_open(sim_caches_t *caches, unsigned line_size);
void sim_caches_close(sim_caches_t *caches);

/* The line that holds an address. One not seen before is in no cache, and sets `*is_new`. */
sim_line_t *sim_line_at(sim_caches_t *caches, uintptr_t address, bool *is_new);

static inline bool sim_line_is_held(const sim_line_t *line, unsigned core)
{
    return (line->holders[core / SIM_WORD_BITS] >> (core % SIM_WORD_BITS) & 1) != 0;
}

/* Whether the access would hit. */
static inline bool sim_line_permits(const sim_line_t *line, unsigned core, bool writes)
{
    return writes ? line->owner == core : sim_line_is_held(line, core);
}

/* 'M', 'E', 'S' or 'I'. */
char sim_line_state(const sim_line_t *line, unsigned core);

/* The first core from `core` on that has a copy, or SIM_NOBODY. */
unsigned sim_line_next_holder(const sim_line_t *line, unsigned core);

/* A read miss: the core gets a copy, Exclusive if it is the only one. An owner keeps its Shared. */
void sim_line_share(sim_line_t *line, unsigned core, unsigned socket);

/* A write miss: the core gets the line Modified. Returns how many copies that invalidates. */
unsigned sim_line_own(sim_line_t *line, unsigned core, unsigned socket);

#endif
