/* A site's label, judged against the evidence so far. */
#ifndef CHECK_ANALYSES_LABELS_JUDGE_H
#define CHECK_ANALYSES_LABELS_JUDGE_H

#include "check/analyses/labels/accesses.h"

typedef struct {
    enum {
        LABEL_RIGHT,
        LABEL_CAUTIOUS, /* Only once every execution has been seen. */
        LABEL_WRONG,
    } verdict;
    enum pls_label fitting; /* The label that it needs, or that would do. */
    const char *reason;
    bool names_rival; /* The reason is about the site that it competed with. */
} judgement_t;

judgement_t judge_site(const labeling_t *labeling, int32_t site);

#endif
