/* A trial: one contender, under one load, for one window of time. */
#ifndef BENCH_HARNESS_TRIAL_H
#define BENCH_HARNESS_TRIAL_H

#include "harness/contender.h"
#include "harness/load.h"
#include "topology/placement.h"

struct trial {
    const struct bench_contender *contender;
    const char *loadable; /* If not null, the shared object whose contender runs instead. */
    struct load load;
    unsigned threads;
    const struct topology *topology;
    const struct placement *placement;
    uint64_t window_ns;
    uint64_t deadline; /* If not 0, the time at which to abandon the trial. */
    uint64_t seed;
    bool measures_latency;
};

#endif
