/* Runs part of a test in a child process. */
#ifndef TESTS_LIB_CHILD_H
#define TESTS_LIB_CHILD_H

#include <sys/wait.h>
#include <unistd.h>

#include "common/threads.h"

/* Returns what `body` returned, or -1 if the child crashed or hung. */
static inline int in_child(int (*body)(const void *argument), const void *argument)
{
    pid_t child = fork();
    if (child < 0)
        give_up("cannot fork");
    if (child == 0) {
        alarm(30);
        _exit(body(argument));
    }
    int status = 0;
    waitpid(child, &status, 0);
    return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

#endif
