/*
 * What the synchronization objects of the C library share. Each is the plainest algorithm with the
 * promised order, run on the first words of the subject's object, so that clients see only the
 * events that they already know.
 *
 * A timed call is one try. A wait that ends in time is the same as a try that comes later.
 */
#ifndef RUNTIME_HOOKS_WORDS_H
#define RUNTIME_HOOKS_WORDS_H

#include "runtime/hooks/events.h"
#include "runtime/hooks/time.h"

#include <errno.h>
#include <string.h>
#include <threads.h>

#define DESTROYED 0xdead0000U

static inline model_atomic_t word(const uint32_t *object, model_order_t order)
{
    return (model_atomic_t){object, sizeof *object, (int)order};
}

/* Returns `value`, which was read from an object. */
static inline uint32_t alive(model_thread_t *self, uint64_t value)
{
    if (value == DESTROYED)
        model_fail(self, MODEL_MISUSE, "the object has been destroyed");
    return (uint32_t)value;
}

static inline uint32_t read_word(model_thread_t *self, const uint32_t *object)
{
    model_read(self, object, sizeof *object);
    return alive(self, *object);
}

/* A plain write, so it races with any use that is not ordered with it. */
static inline int set_word(model_thread_t *self, uint32_t *object, uint32_t value)
{
    model_assign(self, object, &value, sizeof value);
    return 0;
}

/* Adds `step` to a word, unless that is at `limit`. */
static inline bool try_step(model_thread_t *self, uint32_t *object, uint32_t limit, uint32_t step)
{
    uint32_t seen = alive(self, model_load(self, word(object, MODEL_RELAXED)));

    while (seen != limit) {
        uint32_t expected = seen;
        seen = (uint32_t)model_cas(self, word(object, MODEL_ACQUIRE), MODEL_RELAXED, expected,
                                   expected + step);
        if (seen == expected)
            return true;
    }
    return false;
}

static inline int step_when_able(model_thread_t *self, uint32_t *object, uint32_t limit,
                                 uint32_t step)
{
    (void)model_stop(self, MODEL_WAIT_START);
    while (!try_step(self, object, limit, step))
        model_wait(self, 1);
    return 0;
}

/* What a timed call returns when its try has failed. */
static inline int time_out(model_thread_t *self, const struct timespec *deadline)
{
    if (!model_read_time(self, deadline))
        return EINVAL;
    model_reach_time(self, deadline);
    return ETIMEDOUT;
}

#endif
