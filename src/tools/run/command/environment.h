/* Which libraries a program is given, and how they are put in its environment. */
#ifndef RUN_COMMAND_ENVIRONMENT_H
#define RUN_COMMAND_ENVIRONMENT_H

#include "run/command/options.h"

typedef struct {
    char *name;
    cli_strings libraries; /* Absolute paths, in the order of loading. None for glibc. */
} run_lock_t;

typedef struct {
    run_lock_t *items;
    size_t count;
} run_locks_t;

/* The locks that the options name or imply; glibc's is the first of a comparison. Compiles files.
 */
run_locks_t run_choose_locks(const run_options_t *options);

void run_list_locks(bool as_json);

/* The absolute path of one of our libraries, such as "libplsync-profile.so". */
char *run_library_path(const char *name);

/* Settings, each as NAME=VALUE, that load `libraries` after what the user preloads already. */
cli_strings run_preload_settings(const cli_strings *libraries);

#endif
