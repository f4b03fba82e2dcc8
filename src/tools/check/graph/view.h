/*
 * Views: vector clocks that name a prefix of every thread.
 *
 * A thread's event number i happens at time 2i + 2. The odd time before it belongs to the plain
 * accesses that lead up to it, which are not events.
 */
#ifndef CHECK_GRAPH_VIEW_H
#define CHECK_GRAPH_VIEW_H

#include <stdint.h>

enum {
    MAX_THREADS = 32, /* Counting main(). A set of threads fits a uint32_t. */
    MAX_THREAD_EVENTS = 16000,
};

typedef int16_t moment_t;

typedef struct {
    moment_t of[MAX_THREADS]; /* The latest time of each thread that is in the view. */
} view_t;

static inline void view_join(view_t *restrict view, const view_t *restrict other)
{
    for (unsigned t = 0; t < MAX_THREADS; t++)
        view->of[t] = (moment_t)(view->of[t] > other->of[t] ? view->of[t] : other->of[t]);
}

static inline void view_raise(view_t *view, unsigned thread, int time)
{
    if (view->of[thread] < time)
        view->of[thread] = (moment_t)time;
}

#endif
