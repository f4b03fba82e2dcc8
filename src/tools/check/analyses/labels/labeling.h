/* What --labels has learnt so far. */
#ifndef CHECK_ANALYSES_LABELS_LABELING_H
#define CHECK_ANALYSES_LABELS_LABELING_H

#include "check/analyses/sites.h"
#include "check/output/report.h"

enum {
    NO_SITE = -1
};

/* What has been seen of a site's reads, or of its writes. */
typedef struct {
    bool competes;
    bool competes_for_real; /* Even with failed attempts left out. */
    bool orders;            /* A chain that a non-competing access relies on needs it to be sync. */
    bool non_loop;          /* It competed in a way that no loop access does. */
    bool succeeded;         /* It was more than a failed attempt. */
} half_t;

typedef struct {
    half_t read, write;
    const char *broken_rule; /* The condition of a relaxed label that it broke, or NULL. */
    int32_t rival;           /* A site that it competed with, or NO_SITE. */
    char *variable;          /* The first that it accessed. */
} evidence_t;

/* Zero bytes, but for `report` and `level`, are the start. */
typedef struct {
    report_t *report;
    int level; /* 1 to 3. */
    sites_t sites;
    evidence_t *evidence; /* For each site. */
    int32_t evidence_count, evidence_capacity;
    cli_strings warnings;
    trace_t *witness; /* The first execution that showed a label to be wrong. */
    bool plain_race;  /* A search ended at a plain access that competes. */
} labeling_t;

#endif
