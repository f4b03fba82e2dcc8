/*
 * Finding dependencies by experiment. If another value for a load makes its thread miss a store, or
 * load from elsewhere on the way, then no compiler can make that store without the value, and no
 * processor can let it pass the load. A dependency that no value shows is taken to be absent.
 */
#ifndef CHECK_BUFFERING_DEPENDENCIES_H
#define CHECK_BUFFERING_DEPENDENCIES_H

#include "check/explore/execution.h"

/* Both are calls of one thread in `execution->graph`. It may set `execution->is_spent`. */
bool dependency_exists(execution_t *execution, event_id load, event_id store);

#endif
