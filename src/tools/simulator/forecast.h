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
    SIM_FORECAST_MOST_THREADS = 128
};

/* Set the first two fields. */
typedef struct {
    double hold_ns; /* The mean time for which the lock is held. */
    double gap_ns;  /* The mean time from a thread's release to its next attempt. */

    unsigned threads;      /* Where it saturates; 0 if not within SIM_FORECAST_MOST_THREADS. */
    const char *best_lock; /* The catalog's name for the fastest then; NULL if `threads` is 0. */
    double ops_per_second; /* Of that lock, saturated. Simulated. */
    double mutex_ops_per_second; /* Likewise of pls_mutex_t. */
} sim_forecast_t;

/*
 * Fills in the forecasts. Each candidate is compiled once, which takes most of the time, so pass
 * all locks in one call. It compiles as the model runtime does, and so exits if $CC does not work.
 */
void sim_forecast(sim_forecast_t *forecasts, size_t count);

#endif
