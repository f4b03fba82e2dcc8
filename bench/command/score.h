/* One candidate's trials in one scenario, and the result that they add up to. */
#ifndef BENCH_COMMAND_SCORE_H
#define BENCH_COMMAND_SCORE_H

#include "command/plan.h"

struct score {
    const struct scenario *scenario;
    const struct candidate *candidate;
    size_t object_bytes;

    size_t trials, room;
    double *rates, *lost_cpu, *handoffs; /* Of each trial. */
    uint64_t *thread_operations;         /* A row for each trial. */
    double seconds, operations;
    struct usage usage;
    struct bench_histogram waits;

    size_t figure_count;
    struct score_figure {
        char name[OUTCOME_FIGURE_NAME_BYTES];
        double *values;
        size_t count;
    } figures[OUTCOME_MAX_FIGURES];

    /* A trial that gave no figure ends the candidate's part in this scenario, and is kept here. */
    enum outcome_status status;
    char detail[OUTCOME_DETAIL_BYTES];
};

void score_begin(struct score *score, const struct scenario *scenario,
                 const struct candidate *candidate, size_t repetitions);
void score_add(struct score *score, const struct outcome *outcome, bool measured_latency,
               double handoff_ns);

/* The median throughput so far, or NaN. */
double score_rate(const struct score *score);

/* Whether more rounds are not needed to compare the two. */
bool score_is_settled(const struct score *first, const struct score *second);

/* The result, or null if nothing was tried. Frees what the score holds. */
json_t *score_finish(struct score *score);

/* A result with no figures, for a candidate that has shown a fault in any scenario. */
json_t *score_faulty(const struct scenario *scenario, const struct candidate *candidate);

/* The fields of a result that say who the candidate is. */
json_t *candidate_describe(const struct candidate *candidate);

/* Jain's index, or NaN if all counts are 0. */
double jain_index(const uint64_t *counts, size_t threads);

#endif
