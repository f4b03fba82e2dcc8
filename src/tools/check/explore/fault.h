/* What can be wrong with an execution. */
#ifndef CHECK_EXPLORE_FAULT_H
#define CHECK_EXPLORE_FAULT_H

#include "check/graph/step.h"

typedef enum {
    FAULT_NONE,
    FAULT_ASSERTION,
    FAULT_RACE,
    FAULT_EXCLUSION, /* A race on the data that search_config_t says a lock guards. */
    FAULT_USE_AFTER_FREE,
    FAULT_USE_AFTER_RETURN,
    FAULT_DOUBLE_FREE,
    FAULT_UNINITIALIZED,
    FAULT_MISUSE,
    FAULT_CRASH,
    FAULT_HANG,
    FAULT_UNSUPPORTED, /* Not the program's fault, but it ends the search in the same way. */
} fault_kind_t;

typedef struct {
    fault_kind_t kind;
    step_id step;  /* Where it showed; NO_STEP for a hang. */
    step_id other; /* The other access of a race, or the free(); else NO_STEP. */
    char message[400];
} fault_t;

#endif
