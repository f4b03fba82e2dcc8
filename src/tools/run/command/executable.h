/* Whether the dynamic linker will preload a library into a program. */
#ifndef RUN_COMMAND_EXECUTABLE_H
#define RUN_COMMAND_EXECUTABLE_H

#include <stdbool.h>

typedef struct {
    char *reason;  /* Why it will not, as a clause; or null. The caller frees it. */
    bool is_alien; /* Its linker would try, and fail. */
} run_obstacle_t;

/* Searches $PATH, and follows "#!". A program that cannot be read has no known obstacle. */
run_obstacle_t run_find_obstacle(const char *command);

#endif
