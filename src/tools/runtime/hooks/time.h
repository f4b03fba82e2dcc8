/* Each thread has a clock of its own, so that what it reads does not depend on the others. */
#ifndef RUNTIME_HOOKS_TIME_H
#define RUNTIME_HOOKS_TIME_H

#include "runtime/thread.h"

#include <time.h>

/* Reads a deadline that the subject gave. False if it is not a valid time. */
bool model_read_time(model_thread_t *self, const struct timespec *time);

/* Moves the thread's clock on to a deadline, once a wait for it has timed out. */
void model_reach_time(model_thread_t *self, const struct timespec *time);

#endif
