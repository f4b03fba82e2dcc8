/* Which stores must go early, for a read to see a write that it causes. */
#ifndef CHECK_BUFFERING_CUT_H
#define CHECK_BUFFERING_CUT_H

#include "check/explore/execution.h"

/* Offers those stores, for the graph's last event; or none, if it must stay behind the read. */
void cut_offer(execution_t *execution, event_id read);

#endif
