/*
 * One run in progress: the state that the parts of the engine share.
 *
 * A core here is a hardware thread. It acts through units: its pipeline, which runs the program,
 * and those that fetch lines for its store buffer. Each unit has a time of its own, at which its
 * next step is due. Steps that others could notice are taken in order of (time, rank), so a run is
 * deterministic, and memory is sequentially consistent but for the store buffers.
 */
#ifndef SIM_STATE_H
#define SIM_STATE_H

#include "runtime/model.h"
#include "simulator/caches.h"
#include "simulator/program/marks.h"
#include "simulator/result.h"
#include "support/program.h"

#include <plsync/impl/waiter.h>

enum {
    SIM_WATCHED_LINES = 16,
    SIM_WAITS_IN_LOOP = 8,
    SIM_RECENT_ACCESSES = 4,
    SIM_STORE_MISSES = 8, /* That one core can have outstanding. */
    SIM_UNITS_PER_CORE = SIM_STORE_MISSES + 1,
};

typedef enum {
    SIM_IDLE,      /* A pipeline that has finished, or a store unit with no line to fetch. */
    SIM_RUNNING,   /* Due to attempt its event, or to ask for its line. */
    SIM_QUEUED,    /* Has missed. The first in a queue is due to start its transaction. */
    SIM_SNOOPING,  /* Its transaction is due to reach the other caches. */
    SIM_FOLLOWING, /* Waits for a line that another unit is fetching into the same cache. */
    SIM_DRAINING,  /* Waits for its store buffer. */
    SIM_PARKED,    /* Spins in its cache, and is not run until a line that it watches changes. */
    SIM_ASLEEP,    /* In a futex wait. If it is due at all, that is its timeout. */
} sim_phase_t;

typedef struct sim_unit {
    sim_time_t time;
    unsigned rank;
    sim_phase_t phase;
    size_t place; /* In the schedule, from 1; 0 if it is not there. */
    struct sim_core *core;

    sim_line_t *line;
    bool writes;
    unsigned overtaken;      /* Times, while it was the oldest in its queue. */
    const char *transaction; /* NULL if its access has needed none. */
    sim_time_t transaction_end;
    struct sim_unit *next; /* In a queue, among followers, or among the sleepers. */
    struct sim_unit *followers;
} sim_unit_t;

/* The search for a repeated state in a core's cache hits: see spin.h. */
typedef struct {
    uint64_t accesses; /* Since the checkpoint; 0 if there is none. */
    uint64_t span;     /* How many accesses this checkpoint is kept for. */
    uintptr_t pc;
    uint64_t fingerprint;
    sim_time_t time;   /* Of the checkpoint, plus what pls_wait() has taken since. */
    sim_time_t period; /* Of the loop, without its pls_wait() calls. */
    uint32_t waits[SIM_WAITS_IN_LOOP];
    size_t wait_count;
    struct {
        const sim_line_t *line;
        bool writes;
    } watched[SIM_WATCHED_LINES];
    size_t watched_count;
} sim_spin_t;

/* A write of at most 8 bytes that other cores cannot see yet. */
typedef struct {
    sim_line_t *line;
    uintptr_t address;
    size_t size;
    uint64_t value;
    uint64_t covered; /* What memory held, while the value stands in for it. */
    bool is_atomic;
    uint64_t serial; /* Among the stores of all cores. */
} sim_store_t;

typedef struct {
    sim_store_t entries[SIM_MAX_BUFFERED_STORES]; /* The oldest first. */
    size_t count;
    sim_time_t settled_at; /* When the stores that have left it are complete. */
    sim_unit_t units[SIM_STORE_MISSES];
} sim_store_buffer_t;

/* A line's transactional bit, in one core's cache. */
typedef struct sim_mark {
    LIST_ENTRY(sim_mark) link;
    struct sim_core *core;
    sim_line_t *line;
    bool written;
} sim_mark_t;

typedef enum {
    SIM_TX_NONE,
    SIM_TX_ACTIVE,
    SIM_TX_ABORTED, /* It runs on to its commit, in no time and with no effect. */
} sim_tx_state_t;

/* A hardware transaction: see htm.h. */
typedef struct {
    sim_tx_state_t state;
    enum sim_tx_outcome outcome;
    sim_mark_t marks[SIM_MAX_LINES + 1]; /* A load touches no more, with the fallback's flag. */
    size_t mark_count;
    sim_store_t writes[SIM_MAX_LINES];
    size_t write_count;
} sim_tx_t;

/* The caches within some distance of a core. Their numbers are consecutive. */
typedef struct {
    unsigned first, end;
} sim_range_t;

typedef struct sim_core {
    sim_unit_t pipeline;
    unsigned number; /* Its thread in the model runtime is the next number up. */
    unsigned cache;
    sim_cpu_t cpu;
    sim_range_t within[SIM_DISTANCES];
    struct sim_core *sibling; /* A ring of those that share its cache. */

    const model_event_t *event;
    uint64_t blocks;   /* Those already paid for. */
    uintptr_t cursor;  /* How far a plain access of several lines has come. */
    bool linked;       /* Between the load-linked and the store-conditional of its RMW. */
    uint64_t deadline; /* In nanoseconds. */
    uint64_t fence;    /* In a heavy fence, one more than the last store that it waits for. */
    pls_waiter_t waiter;
    sim_spin_t spin;

    uint64_t random;
    uint64_t operations; /* In the whole run. */
    uint64_t measured;
    bool waiting;
    sim_time_t waiting_since;
    uint64_t operations_before; /* Of all cores, when it began to wait. */
    unsigned attempts;          /* At its present transfer. */
    unsigned accounts[SIM_MAX_LINES];

    uint64_t recent[SIM_RECENT_ACCESSES]; /* For the trace: digests of its last accesses. */
    bool shown_spinning;

    sim_store_buffer_t stores;
    sim_tx_t tx;
} sim_core_t;

/* What is counted over the measured window. */
typedef struct {
    uint64_t transactions;
    uint64_t data_transactions;
    uint64_t invalidations;
    uint64_t socket_transfers;
    uint64_t sc_failures;
    uint64_t aborts[SIM_TX_OUTCOMES];
    uint64_t fallbacks;
} sim_traffic_t;

/* A barrier's round. At most two are under way. */
typedef struct {
    unsigned arrived;
    unsigned departed;
    unsigned chosen;
    sim_time_t last_arrival;
} sim_round_t;

typedef struct {
    uint64_t done; /* Acquisitions, transfers, or whole rounds. */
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
    sim_core_t **by_cache; /* One of the cores that use each. */
    sim_unit_t **schedule; /* A binary heap, from index 1, of the units that are due. */
    size_t schedule_size;
    sim_caches_t caches;
    sim_queue_t bus;
    sim_unit_t *sleepers;
    uint64_t stores_buffered;
    bool catching_up;
    uint64_t next_check; /* The step at which the limits are next looked at. */
    uintptr_t data;      /* What the lock protects, or the accounts. */
    uintptr_t fallback;  /* The flag that a hardware transaction watches. */
    int64_t *balances;   /* What the accounts should hold. */
    sim_traffic_t traffic;
    sim_progress_t progress;
} sim_run_t;

/* The lines from `run->data` on, each SIM_MAX_LINE_SIZE after the last. */
static inline size_t sim_data_lines(const sim_load_t *load)
{
    return load->workload == SIM_SECTIONS ? SIM_MAX_LINES : load->accounts;
}

#endif
