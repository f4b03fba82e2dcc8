/* What one execution shows about the sites that it runs. */
#ifndef CHECK_ANALYSES_LABELS_EVIDENCE_H
#define CHECK_ANALYSES_LABELS_EVIDENCE_H

#include "check/analyses/labels/chains.h"

/* Zero bytes, but for `labeling`, are the start. The rest is memory for each execution to reuse. */
typedef struct {
    labeling_t *labeling;
    execution_t *execution;
    accesses_t accesses;
    chains_t all_chains, sync_chains, trial_chains;
    bool *usable; /* For each half of each site: whether chains may run through it. */
    int32_t usable_capacity;
    bool shows_fault; /* This execution is the first to show a wrong label, in `shown`. */
    step_id shown[2];
} inquiry_t;

void evidence_gather(inquiry_t *inquiry, execution_t *execution);

void inquiry_free(inquiry_t *inquiry);

#endif
