/**
 * @file
 * A command's beginning and end.
 */
#ifndef SUPPORT_PROGRAM_H
#define SUPPORT_PROGRAM_H

/** Call first. Names the command in messages and arranges the clean-up of cleanup.h. */
void cli_begin(const char *program);

/**
 * Call last, as `return cli_finish(status)`. Flushes standard output and returns `status`,
 * or reports that the output was lost and returns CLI_EXIT_USAGE.
 */
int cli_finish(int status);

/** The release, such as "1.0.0". */
const char *cli_version(void);

#endif
