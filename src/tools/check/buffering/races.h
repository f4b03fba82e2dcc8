/*
 * Load-buffering races: a read, and a write to its location that the read causes but does not
 * happen before. Without load buffering the read cannot see that write, and with it, it may.
 */
#ifndef CHECK_BUFFERING_RACES_H
#define CHECK_BUFFERING_RACES_H

#include "check/explore/execution.h"

/* Learns from the races of the graph's last event, a write that is not yet in coherence order. */
void races_examine(execution_t *execution);

/* The places of the read and the write of an offers_t's `race`. */
void races_locate(uint64_t race, model_place_t *read, model_place_t *write);

#endif
