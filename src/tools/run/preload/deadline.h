/* From the program's absolute times, on either clock, to the library's deadlines. */
#ifndef RUN_PRELOAD_DEADLINE_H
#define RUN_PRELOAD_DEADLINE_H

#include "run/interpose/hooks.h"

#include <plsync/deadline.h>

/* The date may be set meanwhile, so a wait for one goes in steps of a second at most. */
pls_deadline_t deadline_of_step(timeout_t timeout);

/* Whether to take another step. */
bool deadline_is_ahead(timeout_t timeout);

static inline pls_deadline_t deadline_step(timeout_t timeout)
{
    return timeout.at ? deadline_of_step(timeout) : pls_deadline_never();
}

#endif
