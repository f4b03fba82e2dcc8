/* A machine's shape and latencies, from measurements of it. */
#ifndef SIM_LATENCIES_H
#define SIM_LATENCIES_H

#include "simulator/setup.h"

typedef struct {
    double ns[SIM_DISTANCES]; /* The mean of a transfer; 0 if no two CPUs are that far apart. */
    unsigned counts[SIM_DISTANCES]; /* Threads of a core, cores of a cache, caches of a socket,
                                       sockets. */
    double atomic_ns;               /* 0 if the file does not say. */
} sim_measured_t;

/* Reads a saved plsync-bench run, or a CSV matrix of one-way nanoseconds. Exits on bad input. */
sim_measured_t sim_read_latencies(const char *path);

#endif
