/* What can distort a run from outside it: a container's CPU quota, and other work. */
#ifndef BENCH_MACHINE_CONDITIONS_H
#define BENCH_MACHINE_CONDITIONS_H

#include "topology/topology.h"

/* The tightest quota on this process, in CPUs, or 0. `root` goes before /proc and /sys. */
double conditions_cpu_quota(const char *root);

/* Seconds so far, summed over the topology's CPUs. */
struct activity {
    double total;
    double busy;   /* Anyone's work. */
    double stolen; /* By a hypervisor. */
    double own;    /* The work of this process and of its children that have ended. */
};

struct activity conditions_activity(const char *root, const struct topology *topology);

/* The part of the CPUs' time that went to others between two readings; 0 if too short to tell. */
double conditions_noise(const struct activity *before, const struct activity *after);

#endif
