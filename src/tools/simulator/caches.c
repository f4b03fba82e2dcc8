#include "simulator/caches.h"

#include "support/hash.h"
#include "support/memory.h"

#include <stdlib.h>

enum {
    FIRST_BUCKETS = 1024,
    HASH_SHIFT = 32
};

static sim_line_t **bucket_of(const sim_caches_t *caches, uintptr_t address)
{
    uint64_t hash = address * HASH_MULTIPLIER >> HASH_SHIFT;

    return &caches->buckets[hash & (caches->bucket_count - 1)];
}

static void insert(sim_caches_t *caches, sim_line_t *line)
{
    sim_line_t **bucket = bucket_of(caches, line->address);

    line->next = *bucket;
    *bucket = line;
}

/* Moves the lines to a table of `count` buckets, or frees them if that is 0. */
static void rehash(sim_caches_t *caches, size_t count)
{
    sim_caches_t old = *caches;

    caches->bucket_count = count;
    caches->buckets = count == 0 ? NULL : cli_alloc(count, sizeof(sim_line_t *));
    for (size_t i = 0; i < old.bucket_count; i++) {
        while (old.buckets[i] != NULL) {
            sim_line_t *line = old.buckets[i];
            old.buckets[i] = line->next;
            if (count == 0)
                free(line);
            else
                insert(caches, line);
        }
    }
    free(old.buckets);
}

void sim_caches_open(sim_caches_t *caches, unsigned line_size)
{
    *caches = (sim_caches_t){.line_size = line_size};
    rehash(caches, FIRST_BUCKETS);
}

void sim_caches_close(sim_caches_t *caches)
{
    rehash(caches, 0);
}

sim_line_t *sim_line_at(sim_caches_t *caches, uintptr_t address, bool *is_new)
{
    address &= -(uintptr_t)caches->line_size;
    for (sim_line_t *line = *bucket_of(caches, address); line != NULL; line = line->next)
        if (line->address == address)
            return line;

    if (++caches->line_count > caches->bucket_count)
        rehash(caches, 2 * caches->bucket_count);
    sim_line_t *line = cli_alloc(1, sizeof *line);
    line->address = address;
    line->owner = line->arriving_in = SIM_NOBODY;
    insert(caches, line);
    *is_new = true;
    return line;
}

char sim_line_state(const sim_line_t *line, unsigned cache)
{
    if (line->owner == cache)
        return line->modified ? 'M' : 'E';
    return sim_line_is_held(line, cache) ? 'S' : 'I';
}

unsigned sim_line_next_holder(const sim_line_t *line, unsigned cache)
{
    for (; cache < SIM_MAX_CORES; cache += SIM_WORD_BITS - cache % SIM_WORD_BITS) {
        uint64_t later = line->holders[cache / SIM_WORD_BITS] >> (cache % SIM_WORD_BITS);
        if (later != 0)
            return cache + (unsigned)__builtin_ctzll(later);
    }
    return SIM_NOBODY;
}

static void add_holder(sim_line_t *line, unsigned cache)
{
    line->holders[cache / SIM_WORD_BITS] |= UINT64_C(1) << (cache % SIM_WORD_BITS);
    line->writer = NULL;
}

void sim_line_share(sim_line_t *line, unsigned cache)
{
    line->owner = sim_line_next_holder(line, 0) == SIM_NOBODY ? cache : SIM_NOBODY;
    line->modified = false;
    add_holder(line, cache);
}

unsigned sim_line_own(sim_line_t *line, unsigned cache)
{
    unsigned copies = 0;
    bool had_one = sim_line_is_held(line, cache);

    for (size_t i = 0; i < CLI_COUNT(line->holders); i++) {
        if (line->holders[i] != 0)
            copies += (unsigned)__builtin_popcountll(line->holders[i]);
        line->holders[i] = 0;
    }
    line->owner = cache;
    line->modified = true;
    add_holder(line, cache);
    return copies - had_one;
}

void sim_line_discard(sim_line_t *line)
{
    line->holders[line->owner / SIM_WORD_BITS] = 0;
    line->owner = SIM_NOBODY;
    line->modified = false;
}
