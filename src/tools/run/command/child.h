/* Starting the program so that it finds its streams and signals as plsync-run's caller left them.
 */
#ifndef RUN_COMMAND_CHILD_H
#define RUN_COMMAND_CHILD_H

#include "support/cli.h"

#include <sys/resource.h>

/* Call it before anything changes them. */
void run_note_inheritance(void);

/* Becomes the program. `settings` are added to its environment. */
_Noreturn void run_exec(const cli_strings *command, const cli_strings *settings);

typedef struct {
    pid_t pid;
    int status; /* As from wait(), once it has ended. */
    struct rusage usage;
    int interruption; /* The last signal that asked it to stop, or 0. */
} run_child_t;

/*
 * Starts the program, or exits with 126 or 127. If `log` is not null, its input is empty, its
 * output is dropped and its errors go to that file.
 */
run_child_t run_start(const cli_strings *command, const cli_strings *settings, const char *log);

/* Whether it has ended, after up to `patience_ns`. Signals that we are sent are passed on to it. */
bool run_has_ended(run_child_t *child, uint64_t patience_ns);

/* "exit status 1", "signal 9 (Killed)". The caller frees it. */
char *run_describe_status(int status);

/* Ends as a process with that status from wait() did. */
_Noreturn void run_end_as(int status);

#endif
