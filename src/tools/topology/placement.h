/* The order in which threads take the CPUs of a topology. */
#ifndef TOPOLOGY_PLACEMENT_H
#define TOPOLOGY_PLACEMENT_H

#include "topology/topology.h"

enum placement_policy {
    PLACEMENT_CORES,
    PLACEMENT_COMPACT,
    PLACEMENT_CACHES,
    PLACEMENT_NUMA,
    PLACEMENT_SCATTER,
    PLACEMENT_NONE,
    PLACEMENT_LIST
};

/* By policy, without PLACEMENT_LIST. Ends with null. */
extern const char *const placement_names[];

/* CPU numbers in the order in which threads take them. With none, threads are not pinned. */
struct placement {
    unsigned *cpus;
    unsigned count;
};

/* `list` is for PLACEMENT_LIST. The caller frees `cpus`. */
struct placement placement_make(const struct topology *topology, enum placement_policy policy,
                                const cli_numbers *list);

/* The thread's CPU, or -1. Threads beyond the CPUs start again from the first. */
int placement_cpu(const struct placement *placement, unsigned thread);

#endif
