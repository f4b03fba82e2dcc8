/*
 * What the sleeping primitives keep outside their objects. A process has one of these, however
 * many copies of libplsync it has loaded: see src/lib/process.c. It starts as zero bytes.
 *
 * Inline code depends on the layout, so changing it takes a new soversion.
 */
#ifndef PLS_IMPL_PROCESS_H
#define PLS_IMPL_PROCESS_H

#include <plsync/atomic.h>
#include <plsync/impl/library.h>

/* With one bucket, plsync-check sees every pair of objects collide. */
#ifdef PLS_IMPL_MODEL_CHECKING
#define PLS_IMPL_BUCKETS 1
#else
#define PLS_IMPL_BUCKETS 256
#endif

/* The readers of biased rwlocks: a row for each thread, and in it a slot for each lock, by hash. */
#ifndef PLS_IMPL_MODEL_CHECKING
#define PLS_IMPL_ROWS 251
#define PLS_IMPL_ROW_SLOTS 8
#else
#ifndef PLS_IMPL_ROWS
#define PLS_IMPL_ROWS 1
#endif
#define PLS_IMPL_ROW_SLOTS 1
#endif

struct pls_impl_reader_row {
    PLS_CACHE_ALIGNED pls_atomic_ptr places[PLS_IMPL_ROW_SLOTS];
};

/* A waiting thread, on its own stack: see src/lib/parking.h. */
struct pls_impl_parker {
    const void *object;           /* What it waits for. Null once it is out of the queue. */
    struct pls_impl_parker *next; /* The object's queue is a ring, in order of arrival. */
    struct pls_impl_parker *previous;
    struct pls_impl_parker *next_queue; /* In a queue's first: the first of the bucket's next. */
    struct pls_mutex *mutex; /* For a condition variable: the one that it will take next. */
    pls_atomic_u32 state;    /* The word that it sleeps on. */
    bool is_chosen;          /* For a condition variable: a signaler has taken it out. */
};

/* The queues of the objects whose addresses hash alike. */
struct pls_impl_bucket {
    PLS_CACHE_ALIGNED pls_atomic_u32 held;
    struct pls_impl_parker *queues;
};

struct pls_impl_process {
    /* For each bucket: non-zero if unlocking one of its mutexes takes more than a store. */
    pls_atomic_u32 alerts[PLS_IMPL_BUCKETS];
    struct pls_impl_bucket buckets[PLS_IMPL_BUCKETS];
    struct pls_impl_reader_row readers[PLS_IMPL_ROWS];
    /* For each bucket: how often a reader has woken the writer of one of its rwlocks. */
    pls_atomic_u32 departures[PLS_IMPL_BUCKETS];
    /* Returns the address of the calling thread's transaction: see src/lib/stm.c. */
    void **(*thread_slot)(void);
    /* Whether the buckets have been emptied since the last fork() began. */
    pls_atomic_u32 swept;
};

/*
 * Never null. Set before the constructors of the program or library that holds this copy. So to all
 * other code it is a constant, which need not be loaded again after each atomic instruction.
 */
#ifdef PLS_IMPL_SETS_PROCESS
PLS_IMPL_API struct pls_impl_process *pls_impl_process;
#else
PLS_IMPL_API struct pls_impl_process *const pls_impl_process;
#endif

/* A full fence as far as any pls_impl_os_heavy_fence() can tell, and otherwise no instruction. */
PLS_IMPL_ALWAYS_INLINE void pls_impl_light_fence(void)
{
#ifdef __GNUC__
    __atomic_signal_fence(__ATOMIC_SEQ_CST);
#else
    PLS_IMPL_STD atomic_signal_fence(PLS_IMPL_STD memory_order_seq_cst);
#endif
}

/* Fibonacci hashing: the high bits are the well-mixed ones. */
PLS_IMPL_ALWAYS_INLINE uint32_t pls_impl_hash(const void *object)
{
    return (PLS_IMPL_REINTERPRET(uintptr_t, object) & UINT32_MAX) * 0x9E3779B1U & UINT32_MAX;
}

PLS_IMPL_ALWAYS_INLINE uint32_t pls_impl_bucket_index(const void *object)
{
    return (pls_impl_hash(object) >> 24) % PLS_IMPL_BUCKETS;
}

#endif
