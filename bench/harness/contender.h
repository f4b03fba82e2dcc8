/* Everything that can be measured: plsync's primitives and their peers. */
#ifndef BENCH_HARNESS_CONTENDER_H
#define BENCH_HARNESS_CONTENDER_H

#include "harness/workload.h"

#ifdef __cplusplus
extern "C" {
#endif

/* A workload's loop, compiled for one contender. It returns the operations that it began. */
struct bench_loop {
    const struct bench_workload *workload;
    uint64_t (*run)(struct bench_task *task);
    struct bench_loop *next;
};

struct bench_contender {
    const char *name;
    const char *summary;
    const char *kind;    /* "lock", "rwlock", "barrier", "seqlock", or an adapter's BENCH_KIND. */
    const char *adapter; /* As it is included. */
    const char *library; /* Null unless it is a peer. */
    const char *matches; /* The primitives of ours that a peer stands beside, between spaces. */
    unsigned traits;
    size_t self_bytes, object_alignment;

    size_t (*size)(unsigned threads);
    void (*init)(void *object, unsigned threads);
    void (*thread_init)(void *object, void *self, unsigned id);
    /* Optional, for a peer that needs threads of its own. Calls `body` once in each of them. */
    void (*run_threads)(void (*body)(void *), void *argument, unsigned threads);

    struct bench_loop *loops;
    struct bench_contender *next;
};

/* Constructors call these two, so linking or loading a contender is enough to make it known. */
void bench_register(struct bench_contender *contender);
void bench_register_loop(struct bench_contender *contender, struct bench_loop *loop);

/* The first contender; `next` leads through the others in the order of their registration. */
const struct bench_contender *bench_contenders(void);

/* The workloads that some contender has a loop for, by index; null past the last. */
const struct bench_workload *bench_workload_at(size_t index);

/* The contender's loop for the workload, or null. */
const struct bench_loop *bench_loop_for(const struct bench_contender *contender,
                                        const struct bench_workload *workload);

/* Whether `word` is among `words`, which are separated by spaces and may be null. */
bool bench_lists(const char *words, const char *word);

#ifdef __cplusplus
}
#endif

#endif
