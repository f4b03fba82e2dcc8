/* Running a thread between its events: plain accesses, the heap, and the ways to stop for good. */
#ifndef CHECK_EXPLORE_PLAIN_H
#define CHECK_EXPLORE_PLAIN_H

#include "check/explore/execution.h"

/* Words of plain access that an execution may make, for each event of `step_limit`. */
enum {
    PLAIN_WORK_PER_STEP = 500
};

/* Whether a thread goes past this call with no event. */
bool plain_is_passed(const model_event_t *call);

/* What such a call returns. */
uint64_t plain_reply(unsigned thread, const model_event_t *call);

/* Whether a plain write changes anything beyond the thread's own stack. */
bool plain_is_shared(unsigned thread, const model_event_t *call);

/* Runs a thread that has come to `call` until it arrives at one that takes events, or stops. */
void plain_run(execution_t *execution, unsigned thread, const model_event_t *call);

/* A hash of a stopped thread's own state, and of all the plain changes that it has made. */
uint64_t plain_state(const execution_t *execution, unsigned thread);

#endif
