/* The program's call stacks and addresses, as entries of the record. */
#ifndef RUN_RECORDER_STACKS_H
#define RUN_RECORDER_STACKS_H

#include "run/interpose/hooks.h"
#include "run/recorder/record.h"

/* How much a stack is needed, which decides whether unwinding it is affordable. */
typedef enum {
    STACK_MAY_MATTER,
    STACK_MATTERS,
    STACK_COST_TIME /* It waited, or made others wait, for far longer than unwinding takes. */
} stack_need_t;

/* The stack of the call that is in progress, or 0 if it is not affordable. */
uint32_t stacks_whole(record_thread_t *self, caller_t caller, stack_need_t need);

/* The same, or else stacks_caller_only(). */
uint32_t stacks_capture(record_thread_t *self, caller_t caller, stack_need_t need);

/* A stack of one frame, or 0 if there is no room. */
uint32_t stacks_caller_only(record_thread_t *self, caller_t caller);

/* 0 unless the address is in a module's code or static data. */
record_place_t stacks_place(const void *address);

#endif
