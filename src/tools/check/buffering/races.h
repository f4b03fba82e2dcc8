/*
 * Load-buffering races: a read, and a write to its location that the read causes but does not
 * happen before. Without load buffering the read cannot see that write, and with it, it may.
 */
#ifndef CHECK_BUFFERING_RACES_H
#define CHECK_BUFFERING_RACES_H

#include "check/buffering/offers.h"

/* Learns from the races of the graph's last event, a write that is not yet in coherence order. */
void races_examine(offers_t *offers, const graph_t *graph);

/* The places of the read and the write of an offers_t's `race`. */
void races_locate(uint64_t race, model_place_t *read, model_place_t *write);

#endif
