/*
 * What a workload is made of. docs/benchmark.md says how to add one.
 *
 * A workload has two halves. Its description, set-up and check are compiled once. Its loop is a
 * template (see loop.h) that is compiled for each contender, so that fast paths are inlined.
 *
 * Every trial has a process of its own, so a workload frees nothing and may use static variables.
 */
#ifndef BENCH_HARNESS_WORKLOAD_H
#define BENCH_HARNESS_WORKLOAD_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

enum {
    BENCH_MAX_THREADS = 4096,
    BENCH_MAX_PARAMETERS = 5,
    BENCH_CACHE_LINE = 64
};

/* A number that shapes a workload. It becomes an option, which takes a list of values. */
struct bench_parameter {
    const char *key;    /* In results: "inside_ns". */
    const char *option; /* "--inside" */
    const char *help;
    uint64_t min, max;
    bool is_duration; /* In nanoseconds, and the option accepts units. */
};

/* Work inside and outside the lock, which a task has as steps for bench_work(). */
extern const struct bench_parameter bench_inside, bench_outside;

struct bench_default {
    const struct bench_parameter *parameter;
    const char *values;      /* As the option would take them. */
    const char *tour_values; /* If not null, replaces them when the user selects nothing. */
};

struct bench_histogram;

enum bench_phase {
    BENCH_WARM,
    BENCH_MEASURE,
    BENCH_STOP
};

/* The words that every thread polls. Each is written only when a phase ends. */
struct bench_signals {
    uint32_t phase;
    uint64_t last_round; /* See bench_next_round(). */
    bool preparing;      /* See bench_workload's `prepares`. */
};

/* One thread's part in a trial. Its loop runs once for BENCH_WARM and once for BENCH_MEASURE. */
struct bench_task {
    struct bench_signals *signals;
    uint32_t phase;
    unsigned id, threads;
    uint32_t inside, outside;
    struct bench_histogram *waits; /* Null unless this trial measures latency. */

    void *data;   /* The run's. */
    void *object; /* The first of the contender's objects... */
    void *self;   /* ...and this thread's adapter_thread_t for it. */
    size_t object_stride, self_stride;

    /* Changes to these last from one phase to the next. */
    uint64_t chain;    /* Passed through all work, so that the CPU cannot overlap two pieces. */
    uint64_t random;   /* For bench_random(). */
    uint64_t round;    /* For bench_next_round(). */
    uint64_t tally[2]; /* The workload's own. They start at zero. */
};

/* A trial, as a workload's set-up and check see it. */
struct bench_run {
    unsigned threads;
    void *data;     /* The set-up's to fill, from bench_alloc(). */
    size_t objects; /* How many of the contender's objects to make: 1 unless the set-up says. */

    /* For the check, summed over all threads and both phases. */
    uint64_t operations;
    uint64_t tally[2];
    void *object;
};

struct bench_workload {
    const char *name;
    const char *summary;     /* A sentence that also says what one operation is. */
    const char *default_for; /* The kinds of contender that run it unasked, between spaces. */
    struct bench_default parameters[BENCH_MAX_PARAMETERS];

    unsigned min_threads, max_threads; /* 0 for no bound. */
    const char *threads;               /* If not null, replaces the default sweep. */
    uint64_t min_time_ns;              /* The shortest window that means anything. */
    bool lockstep;                     /* Its loop is driven by bench_next_round(). */
    bool has_roles;                    /* Its threads differ, so equal shares are not expected. */
    bool only_sleeping;                /* It is for contenders with CATALOG_SLEEPS. */
    bool prepares; /* The warm-up waits until a loop has cleared `signals->preparing`. */

    void (*set_up)(struct bench_run *run);
    /* Optional. Runs when the threads have ended, and calls bench_fault() or bench_figure(). */
    void (*check)(const struct bench_run *run);
};

/* The parameter's value in this trial, or 0 if the workload does not take it. */
uint64_t bench_value(const struct bench_parameter *parameter);

/* Zero bytes, aligned to CATALOG_ALIGNMENT. Call it before the threads start. */
void *bench_alloc(size_t bytes);

/* Ends the trial from any thread: the contender is broken, and gets no score. */
void bench_fault(const char *format, ...) __attribute__((noreturn, cold, format(printf, 1, 2)));

/* Ends the trial from any thread: the system lacks something, and the result is skipped. */
void bench_skip(const char *what, const char *why) __attribute__((noreturn, cold));

/* Calls bench_fault() unless the protected `count` shows every one of the `updates` to it. */
void bench_check_count(uint64_t count, uint64_t updates);

/* Adds a figure of the workload's own to the result, as its median over the trials. */
void bench_figure(const char *name, double value);

/* Keeps the CPU busy for `steps`, none of which can start before `chain` is known. */
uint64_t bench_spend(uint64_t chain, uint32_t steps);

void bench_sleep(uint64_t nanoseconds);
uint64_t bench_clock(void);
uint64_t bench_thread_cpu_ns(void);
void bench_histogram_add(struct bench_histogram *histogram, uint64_t nanoseconds);

#ifdef __cplusplus
}
#endif

#endif
