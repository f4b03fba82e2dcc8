/**
 * @file
 * Running another program, without a shell and with a time limit.
 */
#ifndef SUPPORT_PROCESS_H
#define SUPPORT_PROCESS_H

#include "support/text.h"

#include <stdint.h>
#include <sys/types.h>

typedef enum {
    CLI_PROCESS_EXITED,      /**< `code` is its exit status. */
    CLI_PROCESS_SIGNALLED,   /**< `code` is the signal. */
    CLI_PROCESS_TIMED_OUT,   /**< It was ended, with its own children. */
    CLI_PROCESS_INTERRUPTED, /**< Likewise, because cli_interrupted() became true. */
    CLI_PROCESS_NOT_STARTED, /**< `code` is the errno. */
} cli_process_end;

/** Set the first group of fields and leave the rest zero. Standard input is /dev/null. */
typedef struct {
    const char *stdout_path; /**< A file to create, or NULL to share ours. */
    const char *stderr_path; /**< Likewise. It may be the same as `stdout_path`. */
    uint64_t time_limit_ns;  /**< 0 for none. */
    uint64_t memory_limit;   /**< Bytes of address space; 0 for none. */

    cli_process_end end; /**< Valid once the process has ended. */
    int code;

    pid_t pid; /**< 0 once it has ended. */
    uint64_t started_ns;
} cli_process;

/** Starts `arguments`, finding the program on $PATH. Several may run at once. */
void cli_process_start(cli_process *process, const cli_strings *arguments);

/** Whether the process has ended, after waiting up to `patience_ns`. Enforces the time limit. */
bool cli_process_poll(cli_process *process, uint64_t patience_ns);

/** Waits for the end. True if the process exited with status 0. */
bool cli_process_wait(cli_process *process);

#endif
