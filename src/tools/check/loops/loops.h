/*
 * Recognising waiting loops, so that the search is finite.
 *
 * A round that changes nothing can be erased from any execution, and what remains is an execution
 * too. So a thread that ends such a round goes no further in this graph: it is waiting. Later
 * writes revisit the round's reads, which gives the executions in which it gets through. If none
 * does and the round saw the last writes, the thread hangs. This is the treatment of await loops
 * in VSync (Oberhauser and others, 2021) and GenMC.
 *
 * A round changes nothing if it writes no new value and the thread's state is the same after it.
 * Where the state differs, probes decide: see loops.c.
 */
#ifndef CHECK_LOOPS_LOOPS_H
#define CHECK_LOOPS_LOOPS_H

#include "check/loops/probe.h"

/* A loop in the source, known by the places of its round's events. */
typedef struct {
    uint64_t hash;
    model_place_t place;
    unsigned probes;
    uint64_t rounds_probed; /* The most that it has made with no cycle in its state. */
    uint64_t
        gives_up_after;   /* Rounds after which it ends by itself, if too many to search; or 0. */
    uint64_t occurrences; /* In complete executions. */
    bool trusted;         /* It has been taken for waiting after one round, on its own word. */
    bool distrusted;      /* That proved wrong. */
    bool counts;          /* It has been taken for waiting although it keeps a count. */
    bool unrolled;        /* That proved wrong: it is run round by round, like any other code. */
} loop_t;

/* A failed round of a trusted loop, and the state that it began in. */
typedef struct {
    uint64_t state;
    int32_t loop;
    script_t round;
} failed_round_t;

typedef struct {
    loop_t *loops;
    int32_t count, capacity;
    struct probe_memo *memos;
    failed_round_t *shortcuts;
    uint64_t reruns;
    bool restart; /* A loop was wrongly taken for a wait, so the search must start again. */
} loops_t;

void loops_init(loops_t *loops);
void loops_free(loops_t *loops);

/* Gives each thread that has arrived at a call its new status. May replay the execution. */
void loops_assess(loops_t *loops, execution_t *execution);

/* The loop with this round_hash(), or NULL. */
loop_t *loops_find(const loops_t *loops, uint64_t hash);

/* Where the shortcut from a state is kept. It may hold that from another. */
failed_round_t *loops_shortcut(const loops_t *loops, uint64_t state);

void loops_distrust(loops_t *loops, loop_t *loop);
void loops_unroll(loops_t *loops, loop_t *loop);

#endif
