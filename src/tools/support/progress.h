/**
 * @file
 * One line of progress on standard error, if that is a terminal.
 */
#ifndef SUPPORT_PROGRESS_H
#define SUPPORT_PROGRESS_H

#include "support/console.h"

/** Starts the clock for `total` units of work. With 0, time spent is shown, not time left. */
void cli_progress_begin(double total);

/** Shows `done` units and what is going on. Redraws at most ten times a second. */
void cli_progress(double done, const char *format, ...) CLI_PRINTF(2, 3);

#endif
