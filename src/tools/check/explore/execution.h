/*
 * An execution: the subject's real code, run along a graph.
 *
 * Atomic reads get their values from the graph. Plain accesses use memory, which is right because
 * events run in an order that respects happens-before, and because the first race ends the search.
 * After each event its thread runs on, through plain accesses, until it arrives at its next call:
 * something that takes one or more events.
 */
#ifndef CHECK_EXPLORE_EXECUTION_H
#define CHECK_EXPLORE_EXECUTION_H

#include "check/buffering/offers.h"
#include "check/explore/config.h"
#include "check/explore/fault.h"
#include "check/explore/lifetimes.h"
#include "check/explore/widths.h"

typedef enum {
    THREAD_UNBORN,
    THREAD_ARRIVED, /* At a call. loops.c decides whether it is ready or going round in circles. */
    THREAD_READY,   /* It has a next event, though a join may have to wait. */
    THREAD_FINISHED,
    THREAD_EXITED,    /* It called exit(). */
    THREAD_FAULTED,   /* It met the execution's fault, or with `pass_assertions` failed one. */
    THREAD_WAITING,   /* Its last round of a loop changed nothing, so another would add nothing. */
    THREAD_CYCLING,   /* It keeps running a neutral round: see net_effect.h. */
    THREAD_ASLEEP,    /* In a futex wait, and not woken. */
    THREAD_STUCK,     /* In an endless loop with no atomic access. */
    THREAD_DISCARDED, /* Another graph stands for this execution, or it is not to count. */
    THREAD_CUT,       /* It reached a limit. */
} thread_status_t;

typedef struct {
    thread_status_t status;
    const model_event_t *call; /* Where it is stopped; NULL before it starts. */
    event_id last;             /* The last event that it performed. */
    event_id creation;
    unsigned children;
    bool inside;    /* Its call has further events to come. */
    bool ran_ahead; /* It is past a silent read-modify-write whose write is yet to be added. */
    const char *cut_because;

    /* What loops.c needs, and what it found out for the next event. */
    uint64_t written;   /* A hash of the changes that it made to memory outside its stack. */
    moment_t waited_at; /* The time of its last pls_wait(). */
    uint64_t state;
    event_id round;   /* The first event of its last round, or NO_EVENT. */
    event_id neutral; /* Likewise, if that round was a neutral round. */
    bool retry;

    step_id unsettled;       /* A plain write whose value is not yet known, or NO_STEP. */
    uint64_t unsettled_hash; /* Of the bytes that it replaces, unless on the thread's stack. */
    bool unsettled_shared;

    uint32_t to_signal;   /* In a wake: the threads taken off the queue and not yet told. */
    uint64_t woken;       /* In a wake: how many there are in all. */
    uint64_t last_signal; /* The signal that ended its latest sleep. */

    /* See promises.h. */
    uint32_t proxies; /* A set: those that it has yet to join. */
    unsigned promises_made;
    unsigned offers_seen; /* At its present call. */
    int32_t promise;      /* Of a proxy: its offer, plus one. Otherwise 0. */
    unsigned skips;       /* Of a proxy: as in its offer, less those that its thread has made. */
} thread_t;

struct execution {
    const search_config_t *config;
    graph_t *graph;
    thread_t threads[MAX_THREADS];
    unsigned thread_count;

    step_t *steps; /* In an order that respects program order and reads-from. */
    step_id step_count, step_capacity;
    uint64_t plain_work; /* Words accessed plainly so far. */
    shadow_t *shadow;
    lifetimes_t lifetimes;
    widths_t widths;
    offers_t offers;
    bool has_promised;
    void *promising_executions; /* For tsearch(): the hashes of the complete ones in this pass. */
    bool met_assumption, met_loop_bound; /* In any execution so far. */
    fault_t fault;
    bool is_spent; /* The subject was run off the graph, and needs a replay. */
    bool diverged; /* The subject did not do what the graph says. */

    /* A thread keeps its number in every execution: that of (its parent, which child it is). */
    uint8_t numbers[MAX_THREADS][MAX_THREADS];
    unsigned numbers_used;

    /* Optional, called while the thread is still at the step, or just before the event. */
    void (*on_step)(void *observer, execution_t *execution, step_id step);
    void (*before_event)(void *observer, execution_t *execution, event_id event);
    void *observer;
};

/* The subject must be open: see model_open(). */
void execution_init(execution_t *execution, const search_config_t *config);
void execution_free(execution_t *execution);

/* The number of a thread's child, or 0 if there are too many threads. */
unsigned execution_number_child(execution_t *execution, unsigned thread, unsigned child);

void execution_start_thread(execution_t *execution, unsigned thread, event_id creation);

step_id execution_append_step(execution_t *execution, const step_t *step);

/* Appends a step of a thread that is at `call`, after its last event. */
step_id execution_log(execution_t *execution, unsigned thread, step_kind_t kind,
                      const model_event_t *call);

/* Stops a thread at a fault. Only an execution's first fault is kept. */
void execution_fail(execution_t *execution, unsigned thread, fault_kind_t kind, step_id step,
                    step_id other, const char *message);

/* Stops a thread at a limit. */
void execution_cut(execution_t *execution, unsigned thread, const char *because);

/* Checks and records an access. Returns false, with the thread stopped, on a fault. */
bool execution_access(execution_t *execution, const access_t *access);

/* For a read of what memory holds. False, with the thread stopped, if nothing has set the bytes. */
bool execution_check_fresh(execution_t *execution, const access_t *access, uint64_t value);

/* The first of the events that a held-up thread would repeat, or NO_EVENT. */
static inline event_id execution_held_round(const thread_t *self)
{
    if (self->status == THREAD_WAITING || self->status == THREAD_CYCLING)
        return self->round;
    return self->status == THREAD_ASLEEP ? self->last : NO_EVENT;
}

/* Whether an event is one of those. */
static inline bool execution_is_held(const execution_t *execution, event_id id)
{
    event_id first = execution_held_round(&execution->threads[execution->graph->events[id].thread]);
    return first != NO_EVENT && first <= id;
}

/* Whether the thread's next event is the write of a read-modify-write. */
static inline bool execution_owes_write(const execution_t *execution, unsigned thread)
{
    const thread_t *self = &execution->threads[thread];
    return self->last != NO_EVENT && self->status != THREAD_WAITING &&
           event_will_write(&execution->graph->events[self->last]);
}

#endif
