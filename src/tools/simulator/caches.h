/*
 * Every private cache, under the MESI protocol. Caches have no limit of size, so a copy is lost
 * only to another's write. This is state alone: who goes when is interconnect.h's matter.
 */
#ifndef SIM_CACHES_H
#define SIM_CACHES_H

#include "simulator/setup.h"

#include <stddef.h>
#include <sys/queue.h>

enum {
    SIM_NOBODY = SIM_MAX_CORES,
    SIM_WORD_BITS = 64
};

/* Units that wait for the bus, or for one line's directory entry. */
typedef struct {
    struct sim_unit *first;
    struct sim_unit *last;
    sim_time_t free_at;
} sim_queue_t;

typedef struct sim_line {
    uintptr_t address;
    struct sim_line *next; /* In its hash bucket. */
    unsigned owner;        /* The cache that has it Exclusive or Modified, or SIM_NOBODY. */
    bool modified;
    uint64_t holders[SIM_MAX_CORES / SIM_WORD_BITS];
    sim_queue_t queue;
    unsigned arriving_in; /* The cache that got it last, which can use it from `arrival` on. */
    sim_time_t arrival;
    const struct sim_core *writer;       /* Who last changed it, until a sibling has seen that. */
    LIST_HEAD(, sim_mark) marks;         /* Of the hardware transactions that have used it. */
    const struct sim_mark *written_mark; /* Of the one that has it to itself, if any. */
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

static inline bool sim_line_is_held(const sim_line_t *line, unsigned cache)
{
    return (line->holders[cache / SIM_WORD_BITS] >> (cache % SIM_WORD_BITS) & 1) != 0;
}

/* Whether the access would hit. */
static inline bool sim_line_permits(const sim_line_t *line, unsigned cache, bool writes)
{
    return writes ? line->owner == cache : sim_line_is_held(line, cache);
}

/* 'M', 'E', 'S' or 'I'. */
char sim_line_state(const sim_line_t *line, unsigned cache);

/* The first cache from `cache` on that has a copy, or SIM_NOBODY. */
unsigned sim_line_next_holder(const sim_line_t *line, unsigned cache);

/* A read miss: the cache gets a copy, Exclusive if it is the only one. An owner keeps it Shared. */
void sim_line_share(sim_line_t *line, unsigned cache);

/* A write miss: the cache gets the line Modified. Returns how many copies that invalidates. */
unsigned sim_line_own(sim_line_t *line, unsigned cache);

/* The owner throws its copy away. */
void sim_line_discard(sim_line_t *line);

#endif
