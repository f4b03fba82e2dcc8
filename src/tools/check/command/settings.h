/* The command line. */
#ifndef CHECK_COMMAND_SETTINGS_H
#define CHECK_COMMAND_SETTINGS_H

#include "check/explore/config.h"
#include "support/values.h"

typedef struct {
    cli_strings programs; /* The files of one program. */
    cli_strings litmus_files;
    cli_strings algorithms; /* Names in the catalog. */
    cli_strings lock_files;
    cli_strings clients; /* Empty for all that apply. */
    cli_numbers threads;
    uint64_t rounds;            /* 0 to follow from the threads. */
    cli_strings compiler_flags; /* From -D and -I. */

    const memory_model_t *models[MEMORY_MODEL_COUNT];
    size_t model_count;
    bool models_given;
    search_config_t limits; /* With no model and no callbacks. */

    int labels; /* 1 to 3 for PL1 to PL3, or 0. */
    bool volatile_atomic;
    bool weaken;
    bool outcomes;
    bool port;
    bool list;
    bool json;
    const char *graph;
} settings_t;

/* Exits on bad usage, and after --help or --version. */
void settings_parse(settings_t *settings, int argc, char **argv);

/* Whether there is a program or an algorithm to check. */
bool settings_name_code(const settings_t *settings);

void settings_free(settings_t *settings);

#endif
