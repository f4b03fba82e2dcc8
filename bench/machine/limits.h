/* What no lock can beat on this machine: one atomic instruction, and one hand-off between CPUs. */
#ifndef BENCH_MACHINE_LIMITS_H
#define BENCH_MACHINE_LIMITS_H

#include "topology/placement.h"

/* Zero bytes, apart from `topology`, have no samples yet. */
struct limits {
    const struct topology *topology;
    struct limit_samples *atomic, *pairs;
    struct placement tried;
};

/* Takes one more sample of each. A virtual CPU can move, so spread the calls over the run. */
void limits_sample(struct limits *limits);

/* One sample of the hand-off time between the first two CPUs of `placement`, or NaN. */
double limits_handoff_now(const struct topology *topology, const struct placement *placement);

/* The `limits` object of the results. Frees the samples. */
json_t *limits_finish(struct limits *limits);

enum {
    LIMITS_MAX_SAMPLES = 5
};

#endif
