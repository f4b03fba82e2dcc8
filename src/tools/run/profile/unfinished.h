/* Waits that never ended, as in a deadlock or a program that was killed. */
#ifndef RUN_PROFILE_UNFINISHED_H
#define RUN_PROFILE_UNFINISHED_H

#include "run/recorder/record.h"

typedef void profile_sink_t(void *context, record_event_t event);

/* Gives `sink` each wait that is still going on, and the holds that it is behind. */
void profile_visit_unfinished(uint64_t now_ns, profile_sink_t *sink, void *context);

/* Records what threads that have ended left unfinished, so that new ones can take their places. */
void profile_settle_ended_threads(uint64_t now_ns);

#endif
