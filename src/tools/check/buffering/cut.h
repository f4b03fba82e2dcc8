/* Which stores must go early, for a read to see a write that it causes. */
#ifndef CHECK_BUFFERING_CUT_H
#define CHECK_BUFFERING_CUT_H

#include "check/buffering/offers.h"

/* Offers those stores, for the graph's last event; or none, if it must stay behind the read. */
void cut_offer(offers_t *offers, const graph_t *graph, event_id read);

#endif
