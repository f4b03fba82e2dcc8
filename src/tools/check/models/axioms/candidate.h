/*
 * Candidate executions: what a processor's instructions did, in the terms that axioms use.
 *
 * A C program gives one through its model's port (port.h), and a litmus test gives one directly.
 * The names are those of "Herding cats" (Alglave, Maranget and Tautschnig, 2014).
 */
#ifndef CHECK_MODELS_AXIOMS_CANDIDATE_H
#define CHECK_MODELS_AXIOMS_CANDIDATE_H

#include "check/models/axioms/relation.h"

/* What a node is: a set of these. */
enum {
    IS_READ = 1 << 0,
    IS_WRITE = 1 << 1,

    ACQUIRES = 1 << 2,
    RELEASES = 1 << 3,
    SPECIAL = 1 << 4,   /* It keeps its order with others that are. Each model says how far. */
    SEQ_CST = 1 << 5,   /* The port keeps it sequentially consistent with others that are. */
    EXCLUSIVE = 1 << 6, /* A load-linked or a store-conditional. */
    AMO = 1 << 7,       /* Either half of an instruction that reads and writes. */
    NO_RESULT = 1 << 8, /* The read of such an instruction, which goes to no register. */
    BRANCHES = 1 << 9,  /* A read that a branch on its value follows. */

    /* Fences, by what they keep in order: FENCE_RW is an earlier read and a later write. */
    FENCE_RR = 1 << 10,
    FENCE_RW = 1 << 11,
    FENCE_WR = 1 << 12,
    FENCE_WW = 1 << 13,
    FENCE_FETCH = 1 << 14, /* isync and ISB, which wait until earlier branches are decided. */

    FENCE_ACQUIRE = FENCE_RR | FENCE_RW,
    FENCE_RELEASE = FENCE_RW | FENCE_WW,
    FENCE_ACQ_REL = FENCE_ACQUIRE | FENCE_RELEASE,
    FENCE_FULL = FENCE_ACQ_REL | FENCE_WR,
};

enum {
    NO_NODE = -1 /* As a source, the initial value. */
};

/* Earlier nodes of the same thread: bit i is its node number i. */
typedef struct {
    uint64_t address, data, control;
} dependencies_t;

typedef struct {
    uint32_t is;
    int32_t thread;
    int32_t location; /* Of an access: from 0. */
    int32_t source;   /* Of a read: the write that it saw. */
    int32_t rank;     /* Of a write: its place in coherence order, from 1. */
    int32_t pair;     /* Of an update's write: its read. Otherwise NO_NODE. */
    dependencies_t on;
    dependencies_t picked; /* Those, and those through the condition of a select or a CAS. */
} node_t;

typedef struct {
    node_t *nodes; /* Thread by thread, each in program order. */
    int32_t count;

    relation_t reads, writes; /* Each related to itself: [R] and [W]. */
    relation_t po, po_loc;    /* Program order; and that between accesses to one location. */
    relation_t rf, co, fr;    /* Reads-from, coherence, and a read to the writes after its own. */
    relation_t rfe, coe, fre; /* The parts of those that are between threads. */
    relation_t rfi;           /* The rest of rf. */
    relation_t rmw;           /* From an update's read to its write. */
    relation_t addr, data, ctrl; /* Dependencies. */
    relation_t pick_addr, pick_data, pick_ctrl;
} candidate_t;

/* Works out the relations from the nodes. That ends the life of every earlier relation. */
void candidate_relate(candidate_t *x);

/* The nodes that are all of `is`, each related to itself. */
relation_t only(const candidate_t *x, uint32_t is);

/* The pairs of accesses that a fence between them keeps in order. */
relation_t fenced(const candidate_t *x);

/* The pairs of accesses with a FENCE_FULL between them. */
relation_t fully_fenced(const candidate_t *x);

/* A load, and a later load of its location that sees a newer write by another thread. */
relation_t reads_of_different_writes(const candidate_t *x);

/* Whether each location, taken alone, is sequentially consistent. */
bool is_coherent(const candidate_t *x);

#endif
