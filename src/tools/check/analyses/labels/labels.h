/*
 * --labels: decides, over all sequentially consistent executions, whether a program is properly
 * labeled. docs/labels.md has the definitions.
 *
 * Each execution adds evidence about the sites that it runs (evidence.c). After the last, each
 * site's label is judged against all that is known of it (judge.c).
 */
#ifndef CHECK_ANALYSES_LABELS_LABELS_H
#define CHECK_ANALYSES_LABELS_LABELS_H

#include "check/analyses/labels/labeling.h"

/* Gathers evidence from the open subject. */
void labeling_examine(labeling_t *labeling, const char *subject, search_config_t config);

/* Reports the verdict on all subjects. In print.c. */
void labeling_report(const labeling_t *labeling);

void labeling_free(labeling_t *labeling);

#endif
