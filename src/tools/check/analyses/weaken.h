/*
 * --weaken: gives each ordered access and fence, in turn, the next weaker order, and searches for
 * a fault. A weakening that survives marks an order that no subject shows the need for.
 */
#ifndef CHECK_ANALYSES_WEAKEN_H
#define CHECK_ANALYSES_WEAKEN_H

#include "check/analyses/sites.h"
#include "check/output/report.h"

typedef struct {
    int32_t site;
    model_order_t order;
    fault_kind_t fault; /* FAULT_NONE while it survives. */
    char *caught_by;    /* The subject and model. */
    bool undecided;     /* A search of it reached a limit. */
} weakening_t;

/* Zero bytes, but for `report`, are the start. */
typedef struct {
    report_t *report;
    sites_t sites;
    weakening_t *items;
    int32_t count, capacity;
} weakenings_t;

/* Checks the open subject as it is, and then tries on it each weakening that has survived. */
void weakenings_try(weakenings_t *weakenings, const char *subject, search_config_t config);

/* Reports them all. In print_weakenings.c. */
void weakenings_report(const weakenings_t *weakenings);

void weakenings_free(weakenings_t *weakenings);

#endif
