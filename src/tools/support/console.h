/**
 * @file
 * What a command shows to its caller: its name, its exit status, and one line of standard error
 * that can be drawn again.
 */
#ifndef SUPPORT_CONSOLE_H
#define SUPPORT_CONSOLE_H

#include <stdbool.h>

#define CLI_PRINTF(format_index, first) __attribute__((format(printf, format_index, first)))

enum cli_exit {
    CLI_EXIT_OK = 0,
    CLI_EXIT_FAULT = 1, /**< The subject has a fault. */
    CLI_EXIT_USAGE = 2, /**< Bad usage or input, or output that cannot be written. */
    CLI_EXIT_LIMIT = 3, /**< A limit was reached before an answer. */
};

/** Names the command in messages. cli_begin() calls it. */
void cli_set_program(const char *program);

/** The name given to cli_begin(). */
const char *cli_program(void);

/** Replaces the progress line. `line` must be printable, and fit the terminal. */
void cli_progress_draw(const char *line);

/** Erases the progress line. Call it before printing; the next cli_progress() draws it again. */
void cli_progress_clear(void);

/** Whether the progress line is on the screen. */
bool cli_progress_visible(void);

#endif
