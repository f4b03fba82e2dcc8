/* Deciding a litmus test: each path of each thread, with every coherent way to join them. */
#ifndef CHECK_LITMUS_DECIDE_H
#define CHECK_LITMUS_DECIDE_H

#include "check/explore/config.h"
#include "check/litmus/test.h"

typedef struct {
    uint64_t *states; /* A row for each final state, with a value for each observed_t. */
    int32_t state_count, capacity;
    uint64_t satisfying, others; /* Executions, by the condition's proposition. */
    bool has_cut_loops;
    const char *limit; /* That it reached, or NULL. */
    const char *fault; /* What an allowed execution did wrong, at `line`; or NULL. */
    unsigned line;
} decision_t;

/* The caller frees `states`. */
decision_t litmus_decide(const litmus_t *test, const memory_model_t *model,
                         const search_config_t *limits);

/* Whether the condition, with its quantifier, holds. */
bool litmus_holds(const litmus_t *test, const decision_t *decision);

#endif
