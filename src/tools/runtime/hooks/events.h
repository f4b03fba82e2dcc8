/* The events that hooks are made of. Each checks its address, then stops the thread. */
#ifndef RUNTIME_HOOKS_EVENTS_H
#define RUNTIME_HOOKS_EVENTS_H

#include "runtime/thread.h"

/* An atomic object, and the C11 order of one access to it. */
typedef struct {
    const volatile void *object;
    size_t size;
    int order;
} model_atomic_t;

/* The configuration's `timing` and `volatile_atomic`. */
extern bool model_timing, model_volatile_atomic;

/* These announce a plain access; the caller then makes it. */
void model_read(model_thread_t *self, const volatile void *from, size_t size);
void model_write(model_thread_t *self, const volatile void *to, size_t size);

void model_read_to_copy(model_thread_t *self, const volatile void *from, size_t size);
void model_access_volatile(model_thread_t *self, void *object, size_t size, bool stores);

/* Reads byte by byte, since what has been read decides how much more is. Returns the length. */
size_t model_read_string(model_thread_t *self, const char *text, size_t limit);

/* Returns -1. */
int model_set_errno(model_thread_t *self, int error);

/* Announces a plain write and makes it. */
void model_assign(model_thread_t *self, void *to, const void *from, size_t size);

uint64_t model_load(model_thread_t *self, model_atomic_t access);
void model_store(model_thread_t *self, model_atomic_t access, uint64_t value);
uint64_t model_rmw(model_thread_t *self, model_atomic_t access, model_operation_t operation,
                   uint64_t operand);

/* Returns the value read. `self->next_weak` makes it weak; `self->spurious` tells how it ended. */
uint64_t model_cas(model_thread_t *self, model_atomic_t access, int failure_order,
                   uint64_t expected, uint64_t value);
void model_fence(model_thread_t *self, int order);

/* Call it on each side of an update that is a full barrier. */
void model_fence_update(model_thread_t *self);

/* Ends a failed iteration of a waiting loop. */
void model_wait(model_thread_t *self, unsigned spins);
void model_pause(model_thread_t *self, unsigned spins, uint64_t nanoseconds);

model_sleep_end_t model_sleep(model_thread_t *self, const volatile void *word, uint32_t expected,
                              bool timed);
unsigned model_wake(model_thread_t *self, const volatile void *word, unsigned count);

#endif
