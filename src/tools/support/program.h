/**
 * @file
 * A command's beginning and end: exit statuses, messages and memory.
 */
#ifndef SUPPORT_PROGRAM_H
#define SUPPORT_PROGRAM_H

#include <stddef.h>
#include <stdint.h>

#define CLI_PRINTF(format_index, first) __attribute__((format(printf, format_index, first)))
#define CLI_COUNT(array) (sizeof(array) / sizeof((array)[0]))

enum cli_exit {
    CLI_EXIT_OK = 0,
    CLI_EXIT_FAULT = 1, /**< The subject has a fault. */
    CLI_EXIT_USAGE = 2, /**< Bad usage or input, or output that cannot be written. */
    CLI_EXIT_LIMIT = 3, /**< A limit was reached before an answer. */
};

/** Call first. Names the command in messages and arranges the clean-up of cleanup.h. */
void cli_begin(const char *program);

/**
 * Call last, as `return cli_finish(status)`. Flushes standard output and returns `status`,
 * or reports that the output was lost and returns CLI_EXIT_USAGE.
 */
int cli_finish(int status);

/** The name given to cli_begin(). */
const char *cli_program(void);

/** The release, such as "1.0.0". */
const char *cli_version(void);

/** Prints "program: message" and a newline on standard error, clear of any progress line. */
void cli_message(const char *format, ...) CLI_PRINTF(1, 2);

/** Prints like cli_message() and exits with `status`. */
_Noreturn void cli_die(int status, const char *format, ...) CLI_PRINTF(2, 3);

/** Zeroed memory for `count` objects. Never NULL. */
void *cli_alloc(size_t count, size_t size) __attribute__((returns_nonnull));

/** realloc() to `count` objects. Never NULL. */
void *cli_resize(void *memory, size_t count, size_t size) __attribute__((returns_nonnull));

/** The monotonic clock, in nanoseconds. */
uint64_t cli_now_ns(void);

#endif
