/* Turning what a thread is about to do into events. */
#ifndef CHECK_EXPLORE_CALLS_H
#define CHECK_EXPLORE_CALLS_H

#include "check/explore/execution.h"

/* Whether a thread can take its next event now. */
bool call_is_enabled(const execution_t *execution, unsigned thread);

/* The number of the thread that this one would create next, or 0 if there are too many. */
unsigned call_child_number(execution_t *execution, unsigned thread);

/* Adds an enabled thread's next event to the graph, as graph_append() does. */
event_id call_append_event(execution_t *execution, unsigned thread);

/* Whether `call` would begin with `event`. */
bool call_matches(const model_event_t *call, const event_t *event);

#endif
