/* What to search for, and how far. */
#ifndef CHECK_EXPLORE_CONFIG_H
#define CHECK_EXPLORE_CONFIG_H

#include "check/models/memory_model.h"

typedef struct execution execution_t;

#define UNBOUNDED UINT64_MAX

typedef struct {
    const memory_model_t *model;
    const char *title; /* Begins the progress line; may be NULL. */

    uint64_t time_limit;   /* In nanoseconds. */
    uint64_t memory_limit; /* In bytes. */
    uint64_t step_limit;   /* Events of one thread in one execution. */
    uint64_t spurious;     /* Weak CAS failures and wake-ups with no cause, in one execution. */
    uint64_t timeouts;     /* Sleeps that time out in one execution, or UNBOUNDED. */
    uint64_t loop_bound; /* How often a thread may come back to one atomic access, or UNBOUNDED. */

    /* Data that a lock guards: a race on it is broken exclusion. */
    uintptr_t guarded;
    size_t guarded_size;
    /* main() only sets up, so a trace leaves out the plain data that no other thread writes. */
    bool hide_set_up;

    bool ignore_dependencies; /* See buffering/dependencies.h. */

    /* Also explore each waiting loop with one failed iteration first: see event_t's `retry`. */
    bool keep_failed_rounds;
    /* A failed assertion only ends its thread, and the execution counts as complete. */
    bool pass_assertions;

    /* The callbacks, each optional, and their first argument. */
    void *context;

    /*
     * May change `order` and `failure_order` of an atomic access or fence; a relaxed fence is no
     * fence. The thread is stopped at the call, so model_backtrace() works. The answer must
     * depend only on the place in the source.
     */
    void (*adjust)(void *context, unsigned thread, model_event_t *call);

    /*
     * Called with each complete execution; returning false stops the search. A search that
     * learns something new about a loop starts again, so an execution may come twice.
     */
    bool (*on_execution)(void *context, execution_t *execution);
} search_config_t;

#endif
