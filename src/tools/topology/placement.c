/* Each policy gives every CPU a key, and threads take the CPUs in the order of their keys. */
#include "topology/placement.h"

#include <stdlib.h>

#include "support/cli.h"

const char *const placement_names[] = {"cores",   "compact", "caches", "numa",
                                       "scatter", "none",    NULL};

enum {
    KEY_PARTS = 16
};

struct slot {
    unsigned key[KEY_PARTS];
    unsigned index; /* In the topology. It breaks ties. */
};

static int compare_slots(const void *left, const void *right)
{
    const struct slot *a = left;
    const struct slot *b = right;
    for (size_t i = 0; i < KEY_PARTS; i++) {
        if (a->key[i] != b->key[i])
            return a->key[i] < b->key[i] ? -1 : 1;
    }
    return (a->index > b->index) - (a->index < b->index);
}

static unsigned domain_of(const struct cpu *cpu, enum placement_policy policy)
{
    if (policy == PLACEMENT_CACHES)
        return cpu->cache;
    return policy == PLACEMENT_NUMA ? cpu->numa_node : cpu->core;
}

/* Takes the first slot of every domain, then the second of every domain, and so on. */
static void interleave(struct slot *slots, const struct topology *topology,
                       enum placement_policy policy)
{
    unsigned domains = 0;
    for (unsigned i = 0; i < topology->count; i++) {
        unsigned domain = domain_of(&topology->cpus[i], policy);
        domains = domain >= domains ? domain + 1 : domains;
    }
    unsigned *taken = cli_alloc(domains, sizeof *taken);
    for (unsigned i = 0; i < topology->count; i++) {
        unsigned domain = domain_of(&topology->cpus[slots[i].index], policy);
        slots[i].key[0] = taken[domain]++;
        slots[i].key[1] = domain;
    }
    free(taken);
    qsort(slots, topology->count, sizeof *slots, compare_slots);
}

/* A CPU's path from the root, read backwards: the topmost branch changes fastest. */
static void scatter(struct slot *slots, const struct topology *topology)
{
    for (unsigned i = 0; i < topology->count; i++) {
        hwloc_obj_t object = hwloc_get_obj_by_type(topology->hwloc, HWLOC_OBJ_PU, i);
        for (size_t part = 0; object != NULL && part < KEY_PARTS; object = object->parent)
            slots[i].key[part++] = object->sibling_rank;
    }
    qsort(slots, topology->count, sizeof *slots, compare_slots);
}

struct placement placement_make(const struct topology *topology, enum placement_policy policy,
                                const cli_numbers *list)
{
    if (policy == PLACEMENT_NONE)
        return (struct placement){NULL, 0};

    struct slot *slots = cli_alloc(topology->count, sizeof *slots);
    for (unsigned i = 0; i < topology->count; i++)
        slots[i].index = i;
    if (policy == PLACEMENT_SCATTER)
        scatter(slots, topology);
    else if (policy != PLACEMENT_COMPACT)
        interleave(slots, topology, PLACEMENT_CORES);
    if (policy == PLACEMENT_CACHES || policy == PLACEMENT_NUMA)
        interleave(slots, topology, policy);

    /* A topology that was opened with a list holds just the CPUs of that list. */
    struct placement placement = {cli_alloc(topology->count, sizeof(unsigned)), topology->count};
    for (unsigned i = 0; i < placement.count; i++)
        placement.cpus[i] = policy == PLACEMENT_LIST ? (unsigned)list->items[i]
                                                     : topology->cpus[slots[i].index].number;
    free(slots);
    return placement;
}

int placement_cpu(const struct placement *placement, unsigned thread)
{
    return placement->count == 0 ? -1 : (int)placement->cpus[thread % placement->count];
}
