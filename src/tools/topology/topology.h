/* The CPUs that a run may use, on this machine or on one that the user describes. */
#ifndef TOPOLOGY_TOPOLOGY_H
#define TOPOLOGY_TOPOLOGY_H

#include <hwloc.h>
#include <jansson.h>
#include <stdbool.h>

#include "support/values.h"

/* `number` is the system's. The others are indexes among what the usable CPUs span. */
struct cpu {
    unsigned number, core, cache, numa_node, socket;
};

struct topology {
    hwloc_topology_t hwloc;
    struct cpu *cpus; /* Those that share the most are adjacent. */
    unsigned count;
    bool is_real;        /* False if it describes another machine; then nothing is pinned. */
    unsigned real_count; /* The CPUs that threads will really have. */
};

/*
 * Finds the CPUs in the affinity mask, or those of hwloc's `synthetic` description if that is not
 * null. If `only` has any, keeps just those and confines the process to them. Exits on bad input.
 */
void topology_open(struct topology *topology, const char *synthetic, const cli_numbers *only);
void topology_close(struct topology *topology);

/* Pins the calling thread. Returns 0 or an errno. */
int topology_pin(const struct topology *topology, unsigned cpu);

/* The number of the CPU at `index`, going round. */
int topology_cpu(const struct topology *topology, unsigned index);

/* The `machine` object of the results. */
json_t *topology_describe(const struct topology *topology);

#endif
