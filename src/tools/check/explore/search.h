/* The search: every execution of the open subject under one memory model. */
#ifndef CHECK_EXPLORE_SEARCH_H
#define CHECK_EXPLORE_SEARCH_H

#include "check/explore/execution.h"
#include "check/output/trace.h"
#include "support/text.h"

typedef enum {
    VERDICT_PASSED, /* The search was complete, and found nothing. */
    VERDICT_FAULT,
    VERDICT_UNSUPPORTED,
    VERDICT_LIMIT,
    VERDICT_STOPPED, /* By `on_execution`. */
} verdict_t;

typedef struct {
    const memory_model_t *model;
    verdict_t verdict;
    uint64_t executions; /* Complete ones, all different. */
    uint64_t blocked;    /* Graphs that were given up because a thread was waiting. */
    double seconds;
    fault_kind_t fault;
    trace_t *trace;       /* For VERDICT_FAULT. */
    char *reason;         /* For VERDICT_UNSUPPORTED and VERDICT_LIMIT. */
    char *buffering_race; /* For a pass that load buffering could undo: the racing pair. */
    cli_strings notes;    /* What the verdict assumes or leaves aside. */
} search_result_t;

/* The default limits, and no callbacks. */
search_config_t search_defaults(const memory_model_t *model);

/* Searches the subject that model_open() loaded. */
void search_run(const search_config_t *config, search_result_t *result);

void search_result_free(search_result_t *result);

/* The exit status for a result. */
int search_status(const search_result_t *result);

#endif
