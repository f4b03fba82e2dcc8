/* The program's call stacks and addresses, as entries of the record. */
#ifndef RUN_RECORDER_STACKS_H
#define RUN_RECORDER_STACKS_H

#include "run/interpose/hooks.h"
#include "run/recorder/record.h"

/* The stack of the call that is in progress: whole if that is affordable, else as
 * stacks_caller_only(). */
uint32_t stacks_capture(record_thread_t *self, caller_t caller);

/* A stack of one frame, or 0 if there is no room. */
uint32_t stacks_caller_only(record_thread_t *self, caller_t caller);

/* 0 unless the address is in a module's code or static data. */
record_place_t stacks_place(const void *address);

#endif
