/*
 * One run in progress: the state that the parts of the engine share.
 *
 * Each core has a time of its own, at which its next step is due. Steps that other cores could
 * notice are taken in order of (time, core), so memory is sequentially consistent and a run is
 * deterministic.
 */
#ifndef SIM_STATE_H
#define SIM_STATE_H

#include "runtime/model.h"
#include "simulator/caches.h"
#include "simulator/result.h"
#include "support/program.h"

enum {
    SIM_WATCHED_LINES = 16,
    SIM_RECENT_ACCESSES = 4
};

typedef enum {
    SIM_RUNNING,  /* Due to attempt its event. */
    SIM_QUEUED,   /* Has missed. The first in a queue is due to start its transaction. */
    SIM_SNOOPING, /* Its transaction is due to reach the other caches. */
    SIM_PARKED,   /* Spins in its cache, and is not run until a line that it watches is taken. */
    SIM_ASLEEP,   /* In a futex wait. If it is due at all, that is its timeout. */
    SIM_DONE,
} sim_phase_t;

/* The search for a repeated state in a core's cache hits: see spin.h. */
typedef struct {
    uint64_t accesses; /* Since the checkpoint; 0 if there is none. */
    uint64_t span;     /* How many accesses this checkpoint is kept for. */
    uintptr_t pc;
    uint64_t fingerprint;
    sim_time_t time;
    sim_time_t period;
    struct {
        const sim_line_t *line;
        bool writes;
    } watched[SIM_WATCHED_LINES];
    size_t watched_count;
} sim_spin_t;

typedef struct sim_core {
    unsigned number; /* Its thread in the model runtime is the next number up. */
    unsigned socket;
    sim_phase_t phase;
    sim_time_t time;
    const model_event_t *event;
    uint64_t blocks; /* Those already paid for. */
    size_t place;    /* In the schedule, from 1; 0 if it is not there. */

    uintptr_t cursor; /* How far a plain access of several lines has come. */
    sim_line_t *line;
    bool writes;
    bool linked; /* Between the load-linked and the store-conditional of its RMW. */
    const char *transaction;
    sim_time_t transaction_end;
    struct sim_core *next; /* In a queue, or among the sleepers. */
    uint64_t deadline;     /* In nanoseconds. */
    sim_spin_t spin;

    uint64_t random;
    uint64_t operations; /* In the whole run. */
    uint64_t measured;
    bool waiting;
    sim_time_t waiting_since;
    uint64_t operations_before; /* Of all cores, when it began to wait. */

    uint64_t recent[SIM_RECENT_ACCESSES]; /* For the trace: digests of its last accesses. */
    bool shown_spinning;
} sim_core_t;

typedef struct {
    uint64_t transactions;
    uint64_t data_transactions;
    uint64_t invalidations;
    uint64_t socket_transfers;
    uint64_t sc_failures;
} sim_traffic_t;

/* A barrier's round. At most two are under way. */
typedef struct {
    unsigned arrived;
    unsigned departed;
    unsigned chosen;
    sim_time_t last_arrival;
} sim_round_t;

typedef struct {
    uint64_t done; /* Acquisitions, or whole rounds. */
    uint64_t warm_up;
    uint64_t end;
    unsigned doublings; /* Of the window between those two. */
    sim_time_t window_start;
    sim_time_t quiet_from; /* When the last stretch of work ends; only waiting goes on after it. */
    uint64_t steps_at_progress;
    const sim_core_t *holder;
    const sim_core_t *releaser;
    sim_time_t released_at;
    sim_round_t rounds[2];
    uint64_t handoffs;
    double handoff_time;
    sim_time_t longest_wait;
    uint64_t most_overtakes;
} sim_progress_t;

typedef struct {
    const sim_setup_t *setup;
    const sim_machine_t *machine;
    sim_result_t *result;
    sim_core_t *cores;
    unsigned core_count;
    sim_core_t **schedule; /* A binary heap, from index 1, of the cores that are due. */
    size_t schedule_size;
    sim_caches_t caches;
    sim_queue_t bus;
    sim_core_t *sleepers;
    bool catching_up;
    uintptr_t data; /* What the lock protects. */
    sim_traffic_t traffic;
    sim_progress_t progress;
} sim_run_t;

#endif
