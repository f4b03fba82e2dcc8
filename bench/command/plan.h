/* What a run will measure, where, and for how long. */
#ifndef BENCH_COMMAND_PLAN_H
#define BENCH_COMMAND_PLAN_H

#include "command/selection.h"
#include "harness/trial.h"

/* One load at one thread count. Its candidates' trials are interleaved, and compared. */
struct scenario {
    struct load load;
    unsigned threads;
    struct candidate **candidates;
    size_t candidate_count;
};

struct plan {
    const struct settings *settings;
    struct selection selection;
    struct topology topology;
    struct placement placement;

    cli_numbers threads;
    struct scenario *scenarios;
    size_t scenario_count;

    /* Every case is planned for the first, and an undecided one may get up to the second. */
    unsigned repetitions, most_repetitions;
    uint64_t window_ns; /* Before plan_window() stretches it. */
    double seconds;     /* After this, no case is repeated further. */
    bool is_whole_tour; /* The user chose nothing of what is measured. */
};

/* Exits on bad usage. */
void plan_make(struct plan *plan, const struct settings *settings);
void plan_free(struct plan *plan);

uint64_t plan_window(const struct plan *plan, const struct scenario *scenario);

/* Rounds that time each wait, in addition to the repetitions. */
unsigned plan_latency_rounds(const struct plan *plan);

/* Estimates, in seconds. */
double plan_trial_cost(const struct plan *plan, const struct scenario *scenario);
double plan_cost(const struct plan *plan);

/* The load's parameters, as in the results. */
json_t *load_describe(const struct load *load);

/* The options that would run just this scenario. The caller frees them. */
char *scenario_options(const struct scenario *scenario);

#endif
