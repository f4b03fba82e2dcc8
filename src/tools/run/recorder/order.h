/* The order in which locks are taken, as edges in which plsync-run looks for cycles. */
#ifndef RUN_RECORDER_ORDER_H
#define RUN_RECORDER_ORDER_H

#include "run/interpose/hooks.h"
#include "run/recorder/record.h"

/* Call it before waiting for `wanted`, so that a deadlock is on record. */
void order_note(record_thread_t *self, const record_use_t *wanted, caller_t caller);

#endif
