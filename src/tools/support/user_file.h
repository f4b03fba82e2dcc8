/**
 * @file
 * A user's C file, made safe to compile or to include from a template.
 *
 * The compiler gets a clean copy under a plain name. A `#line` directive keeps the user's path
 * and line numbers in diagnostics, `__FILE__` and debug information.
 */
#ifndef SUPPORT_USER_FILE_H
#define SUPPORT_USER_FILE_H

#include "support/text.h"

typedef struct {
    const char *path; /**< As the user gave it: any bytes. */
    char *name;       /**< Printable, without directory or ".c": the name for results. */
    char *text;       /**< The contents, as cli_read_text() returns them. */
    const char *copy; /**< The copy's absolute path, which ends in ".c" or, for C++, ".cpp". */
} cli_user_file;

/** Reads and copies the file. Exits as cli_read_text() does, with a limit of 4 MiB. */
void cli_user_file_open(cli_user_file *file, const char *path);

/**
 * Adds the flags that let the copy find headers beside the original. Unless `macro` is NULL,
 * also defines it so that a template can say `#include MACRO`.
 */
void cli_user_file_add_flags(const cli_user_file *file, const char *macro, cli_strings *arguments);

void cli_user_file_free(cli_user_file *file);

#endif
