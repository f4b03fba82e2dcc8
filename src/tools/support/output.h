/**
 * @file
 * Output files that are checked before a run and appear whole or not at all.
 *
 * The path "-" means standard output. Devices and pipes are written in place.
 */
#ifndef SUPPORT_OUTPUT_H
#define SUPPORT_OUTPUT_H

#include <stdbool.h>
#include <stdio.h>

typedef struct {
    FILE *stream;     /**< Write here. cli_output_commit() notices any error. */
    const char *path; /**< As the user gave it. */
    char *target;     /**< `path` with links followed; NULL when writing in place. */
    char *draft;      /**< Renamed to `target` once complete. */
} cli_output;

/** Whether `path` stands for standard output. */
bool cli_output_is_stdout(const char *path);

/** Exits unless `path` can be written, and changes nothing. A NULL path passes. */
void cli_output_check(const char *option, const char *path);

/** Exits if writing `path` would overwrite `other`, an input or another output. NULL passes. */
void cli_output_check_distinct(const char *option, const char *path, const char *other);

/** Starts the file. On failure prints why and returns false, so other outputs can be saved. */
bool cli_output_open(cli_output *output, const char *path);

/** Puts the file in place. On failure prints why, keeps any earlier file and returns false. */
bool cli_output_commit(cli_output *output);

/** Says why and returns false if anything written to standard output was lost. */
bool cli_output_flush_stdout(void);

#endif
