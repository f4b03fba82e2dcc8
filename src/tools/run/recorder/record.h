/*
 * The record: memory that plsync-run shares with every process of a profiled program.
 *
 * The program's threads write it and plsync-run reads it, so it survives a program that is killed
 * at any instruction. It has a fixed size, and pages that are never touched cost nothing.
 *
 * Tables only grow, and take no lock. A writer draws an entry from a pool, fills it in, and then
 * publishes it in the index under a hash of its key. The loser of a race leaves an entry that
 * counts nothing. Entry 0 of each pool stands for "none".
 */
#ifndef RUN_RECORDER_RECORD_H
#define RUN_RECORDER_RECORD_H

#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>

/* Holds the path of the record, a space, and the name that the path must be a link to. */
#define RECORD_VARIABLE "PLSYNC_PROFILE"

enum {
    RECORD_THREADS = 2048, /* Alive at once. */
    RECORD_ROWS = 2048,
    RECORD_MODULES = 1024,
    RECORD_STACKS = 1 << 15,
    RECORD_CELLS = 1 << 17,
    RECORD_EDGES = 1 << 16,
    RECORD_ROW_PAIRS = 1 << 14,
    RECORD_INDEX = 1 << 19, /* About twice all the pools together. */

    RECORD_DEPTH = 32, /* Frames in a stack. */
    RECORD_HELD = 48,  /* Locks that one thread holds at once. */
    RECORD_PATH = 1024,
    RECORD_CACHE_SETS = 64,
    RECORD_CACHE_WAYS = 8,

    RECORD_TICK_NS = 2000000,
    /* Unwinding a stack takes some microseconds, so all threads share an allowance. */
    RECORD_UNWINDS_A_TICK = 8,
    RECORD_UNWINDS_SAVED = 4096,
};

typedef enum {
    KIND_MUTEX = 1, /* Rows 1 to KIND_LAST take the locks for which there is no other row. */
    KIND_RWLOCK,
    KIND_SPINLOCK,
    KIND_CONDITION,
    KIND_BARRIER,
    KIND_LAST = KIND_BARRIER
} record_kind_t;

/* An address that means the same in every process: a module's number above an offset in it. */
typedef uint64_t record_place_t;

enum {
    RECORD_OFFSET_BITS = 48
};

typedef struct {
    uint64_t site; /* A hash of the innermost frames. */
    uint32_t depth;
    record_place_t frames[RECORD_DEPTH]; /* Return addresses, innermost first. */
} record_stack_t;

/* Objects that are counted together: one static variable, or all that came from one site. */
typedef struct {
    record_kind_t kind;
    uint32_t stack;
    bool initialized;         /* `stack` made it; otherwise that is where it was first used. */
    _Atomic uint32_t statics; /* How many static objects from this site have asked for a row. */
    _Atomic record_place_t lowest, highest; /* Of its static objects. */
} record_row_t;

/* What a cell adds up. Its `detail` is a stack's number, or else a bucket of a histogram. */
typedef enum {
    CELL_WAITER,     /* By stack. */
    CELL_HOLDER,     /* By stack: how long others waited while it held the lock. */
    CELL_UNFINISHED, /* By stack: waits that had not ended when their thread did. */
    CELL_WAITS,
    CELL_HOLDS,
    CELL_READ_HOLDS,
    CELL_GAPS, /* From a release until the same thread asks for the same lock again. */
    CELL_MEASURES
} record_measure_t;

typedef struct {
    record_measure_t measure;
    uint32_t row, stack;
    uint32_t weight; /* The events that this one stands for. */
    uint64_t ns;
} record_event_t;

typedef struct {
    _Alignas(64) record_measure_t measure;
    uint32_t row, detail;
    _Atomic uint64_t count, total_ns, longest_ns;
} record_cell_t;

/* One end of an edge. */
typedef struct {
    uint64_t lock;
    uint32_t row, stack;
    bool reading;
} record_end_t;

/* A thread asked for one lock while it held another. */
typedef struct {
    record_end_t held, wanted;
} record_edge_t;

/* What is kept for one object: inside it, if it has room. See notes.h. */
typedef struct {
    _Atomic uint64_t identity; /* A serial number and the row; 0 before its first use. */
    _Atomic uint64_t waiting;
} record_note_t;

/* A lock that a thread holds, or an object that it waits for. */
typedef struct {
    const void *object; /* NULL if there is none, or if another thread has released it. */
    record_note_t *note;
    uint64_t identity;
    uint64_t since_ns; /* To within a tick, unless it is timed. */
    uint32_t stack;
    uint32_t weight; /* 0 unless it is timed. */
    uint32_t nesting;
    bool is_whole; /* `stack` has more than the caller. */
    bool reading;
    bool tried; /* Taken by a call that cannot wait for ever. */
} record_use_t;

/* One thread's exact counts for one row, and the state of its sampling. */
typedef struct {
    uint64_t acquisitions;
    uint64_t tick_ns;
    uint64_t last_edge;
    const void *released; /* The lock whose gap is being timed. */
    uint64_t released_ns;
    uint32_t released_weight;
    uint32_t holds_in_tick;
    uint64_t objects, contended, failed_tries, timeouts, wait_ns;
} record_tally_t;

typedef enum {
    DROP_STACKS,
    DROP_CELLS,
    DROP_HOLDS,
    DROP_EDGES,
    DROP_KINDS
} record_drop_t;

/* Stacks that a thread has unwound. See stacks.c. */
typedef struct {
    struct {
        const void *pc, *sp;
    } callers[RECORD_CACHE_SETS][RECORD_CACHE_WAYS];
    struct {
        const void *pc;
        uint32_t stack;
    } single_frames[RECORD_CACHE_SETS];
    struct record_walk {
        uint32_t stack, depth;
        struct {
            const uintptr_t *slot;
            uintptr_t pc;
        } frames[RECORD_DEPTH];
    } walks[RECORD_CACHE_WAYS][RECORD_CACHE_SETS];
} record_cache_t;

/* A new thread takes over the counts of one that has ended, and adds to them. */
typedef struct {
    _Alignas(64) uint32_t number;
    uint32_t process;
    uint32_t held_count;
    uint32_t untracked; /* Locks that it holds beyond RECORD_HELD. */
    uint32_t free_unwinds;
    uint64_t random, serial;
    uint64_t dropped[DROP_KINDS];
    /* Its last wait, which is in no cell yet: adding it under the lock would delay the others. */
    record_event_t waited;
    record_use_t waiting, held[RECORD_HELD];
    record_tally_t tallies[RECORD_ROWS];
    record_cache_t cache;
} record_thread_t;

typedef struct {
    /* plsync-run writes the time here at each tick: a clock that costs one load. */
    _Atomic uint64_t tick_ns, previous_tick_ns;
    _Alignas(64) _Atomic int32_t unwinds_left;
    _Alignas(64) _Atomic uint32_t processes, threads_seen, threads_dropped;
    _Atomic uint32_t thread_count, row_count, module_count, stack_count, cell_count, edge_count,
        row_pair_count;

    _Alignas(64) _Atomic bool was_contended[RECORD_ROWS];
    /* Each thread holds a robust mutex, which the kernel marks however the thread ends. */
    pthread_mutex_t owners[RECORD_THREADS];
    _Atomic uint64_t index[RECORD_INDEX];
    record_row_t rows[RECORD_ROWS];
    char modules[RECORD_MODULES][RECORD_PATH];
    record_stack_t stacks[RECORD_STACKS];
    record_cell_t cells[RECORD_CELLS];
    record_edge_t edges[RECORD_EDGES];
    _Atomic uint32_t edges_of_row_pair[RECORD_ROW_PAIRS];
    record_thread_t threads[RECORD_THREADS];
} record_t;

/* The record that this process has mapped. */
extern __attribute__((visibility("hidden"))) record_t *record;

/* The entry that was published under `key`, or 0. */
uint32_t record_find(uint64_t key);

/* A fresh entry below `limit`, or 0. `*count` is the last that was drawn. */
uint32_t record_draw(_Atomic uint32_t *count, uint32_t limit);

/* Returns `entry`, or the one that another thread published first. */
uint32_t record_publish(uint64_t key, uint32_t entry);

/* Adds an event to its cell, or counts it as dropped. */
void record_add(record_thread_t *thread, record_event_t event);

/* What tells an event's cell from the others of its row and measure. */
uint32_t record_detail(record_event_t event);

/* Whether the thread that had this number has ended, and no other has taken it over. */
bool record_thread_has_ended(uint32_t number);

enum {
    RECORD_BUCKETS = 4 * 64
};

/* The last entry of a pool. The program can write anywhere in the record, so readers check. */
static inline uint32_t record_last(uint32_t count, uint32_t limit)
{
    return count < limit ? count : limit - 1;
}

static inline uint32_t record_row_of(uint64_t identity)
{
    return identity % RECORD_ROWS;
}

/* A wait counts under its stack, and also in its row's histogram. */
static inline record_event_t record_length_of(record_event_t wait)
{
    wait.measure = CELL_WAITS;
    return wait;
}

/* When a use began, as well as is known. */
static inline uint64_t record_start_of(const record_use_t *use)
{
    return use->since_ns + (use->weight ? 0 : RECORD_TICK_NS / 2);
}

#endif
