/* What it means when threads can go no further. */
#ifndef CHECK_EXPLORE_ENDING_H
#define CHECK_EXPLORE_ENDING_H

#include "check/explore/execution.h"

typedef enum {
    ENDING_COMPLETE, /* The program has ended. */
    ENDING_BLOCKED,  /* A thread would go on if it looked again: other graphs cover that. */
    ENDING_HANG,
    ENDING_LIVELOCK, /* Threads can take turns for ever, but another schedule may free them. */
} ending_t;

/* Classifies an execution in which no thread is enabled. */
ending_t ending_of(const execution_t *execution);

/*
 * Whether a thread is held up by a read that the search will never revisit, while a newer value
 * is there for it. Nothing that grows from such a graph is complete or a hang.
 */
bool ending_is_stale_wait(const execution_t *execution, unsigned thread);

#endif
