/* Running the subject along its graph. */
#ifndef CHECK_EXPLORE_REPLAY_H
#define CHECK_EXPLORE_REPLAY_H

#include "check/explore/execution.h"

/* Starts the subject afresh and performs all of `execution->graph`. */
void execution_replay(execution_t *execution);

/* Performs one more event, which the graph must hold complete. */
void execution_perform(execution_t *execution, event_id id);

#endif
