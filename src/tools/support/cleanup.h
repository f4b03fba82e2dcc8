/**
 * @file
 * Temporary files and child processes that do not outlive the command, and Ctrl-C.
 *
 * Clean-up runs on exit() and on fatal signals, and only in the process that called
 * cli_begin(): a forked child may exit or crash freely.
 */
#ifndef SUPPORT_CLEANUP_H
#define SUPPORT_CLEANUP_H

#include "support/console.h"

#include <stdbool.h>
#include <sys/types.h>

/** A path in the command's private directory under $TMPDIR. It stays valid; do not free it. */
const char *cli_temp_path(const char *name_format, ...) CLI_PRINTF(1, 2);

/** Writes `text` to cli_temp_path(name) and returns that path. */
const char *cli_temp_write(const char *name, const char *text);

/** Has a file or empty directory removed at the end. Returns a lasting copy of `path`. */
const char *cli_remove_at_exit(const char *path);

/** Has a child that you forked, and the process group that it leads if any, ended at the end. */
void cli_watch_child(pid_t child);

/** Undoes cli_watch_child(). Call it on reaping the child. */
void cli_forget_child(pid_t child);

/** Ends a child and its process group now, by force if need be, then reaps and forgets it. */
void cli_end_child(pid_t child);

/**
 * From now on a first SIGINT, SIGTERM or SIGHUP only sets cli_interrupted(), so that the command
 * can save what it has. Another, half a second or more later, ends it.
 */
void cli_defer_interrupts(void);

/** The signal that asked the command to stop, or 0. */
int cli_interrupted(void);

/** If a signal was deferred, cleans up and dies of it, as a shell expects. Call cli_finish() first.
 */
void cli_exit_if_interrupted(void);

/** Installs the handlers. cli_begin() calls it. */
void cli_cleanup_install(void);

#endif
