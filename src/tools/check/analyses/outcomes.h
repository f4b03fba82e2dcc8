/* Outcomes: the values that a program's variables can end with, under each model. */
#ifndef CHECK_ANALYSES_OUTCOMES_H
#define CHECK_ANALYSES_OUTCOMES_H

#include "check/output/report.h"

/* A global that some execution writes, or a local of main() that another thread writes. */
typedef struct {
    uintptr_t address;
    size_t size;
    char *name;
    bool global;
    uint64_t initial; /* 0 for a local. */
} outcome_variable_t;

typedef struct {
    uint64_t *values; /* One for each variable. */
    bool fails;       /* An assertion failed. */
    bool allowed[MEMORY_MODEL_COUNT];
} outcome_t;

typedef struct {
    search_result_t results[MEMORY_MODEL_COUNT]; /* The first is for sequential consistency. */
    size_t model_count;
    outcome_variable_t *variables;
    int32_t variable_count, variable_capacity;
    outcome_t *outcomes; /* In the order of their values. */
    int32_t count, capacity;
} outcomes_t;

/* Searches the open subject under sc and the chosen models. */
void outcomes_collect(outcomes_t *outcomes, const settings_t *settings, const char *subject);

/* Prints the table or adds it to the document, and takes account of the status. */
void outcomes_report(const outcomes_t *outcomes, report_t *report, const char *subject);

void outcomes_free(outcomes_t *outcomes);

#endif
