/*
 * What a measured lock would do with more threads, on the default simulated machine.
 *
 * A lock saturates once it is never free: then more threads only lengthen its queue. With a cycle
 * of S for one section and its hand-off, and a gap G between a thread's sections, that takes
 * 1 + G / S threads. S is found by simulating each candidate lock past that point.
 */
#ifndef SIM_FORECAST_H
#define SIM_FORECAST_H

#include <stdbool.h>
#include <stddef.h>

enum {
    SIM_FORECAST_MOST_THREADS = 128,
    SIM_FORECAST_LOCKS = 4
};

/* The candidates. src/tools/run/meson.build has them compiled ahead of time. */
extern const char *const sim_forecast_locks[SIM_FORECAST_LOCKS];

/* Set the first two fields. */
typedef struct {
    double hold_ns; /* The mean time for which the lock is held. */
    double gap_ns;  /* The mean time from a thread's release to its next attempt. */

    unsigned threads;      /* Where it saturates; 0 if not within SIM_FORECAST_MOST_THREADS. */
    const char *best_lock; /* The catalog's name for the fastest then; NULL if `threads` is 0. */
    double ops_per_second; /* Of that lock, saturated. Simulated. */
    double mutex_ops_per_second; /* Likewise of pls_mutex_t. */
} sim_forecast_t;

/* Fills in the forecasts. `objects` has each candidate's compiled code; it exits if one is bad. */
void sim_forecast(sim_forecast_t *forecasts, size_t count, char *const *objects);

#endif
