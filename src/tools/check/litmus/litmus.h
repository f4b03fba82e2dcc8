/* plsync-check on litmus files. */
#ifndef CHECK_LITMUS_LITMUS_H
#define CHECK_LITMUS_LITMUS_H

#include "check/output/report.h"

/* Decides a file under each chosen model, and reports as herd7 does. */
void litmus_check(report_t *report, const char *path);

#endif
