/**
 * @file
 * Strings and lists of strings. Every `char *` returned is the caller's to free.
 */
#ifndef SUPPORT_TEXT_H
#define SUPPORT_TEXT_H

#include "support/console.h"
#include "support/memory.h"

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>

/** A list that owns its strings. Zero bytes are an empty list; `items[count]` is NULL if any. */
typedef struct {
    char **items;
    size_t count;
} cli_strings;

/** printf() into new memory. */
char *cli_format(const char *format, ...) CLI_PRINTF(1, 2) __attribute__((returns_nonnull));

/** vprintf() into new memory. */
char *cli_vformat(const char *format, va_list arguments) CLI_PRINTF(1, 0);

/** A copy in which each byte that is not part of valid UTF-8 has become U+FFFD. */
char *cli_valid_utf8(const char *bytes);

/** Like cli_valid_utf8(), with control characters replaced too: safe in one line of a terminal. */
char *cli_printable(const char *bytes);

/** The terminal columns that valid UTF-8 takes up. */
size_t cli_text_width(const char *text);

/** Appends a copy of `text`. */
void cli_strings_add(cli_strings *list, const char *text);

/** Appends one formatted string. */
void cli_strings_addf(cli_strings *list, const char *format, ...) CLI_PRINTF(2, 3);

/** Appends copies of all of `more`. */
void cli_strings_extend(cli_strings *list, const cli_strings *more);

bool cli_strings_contain(const cli_strings *list, const char *text);

/** The items with `separator` between them, and `last` before the last: "a, b or c". */
char *cli_strings_join(const cli_strings *list, const char *separator, const char *last);

/** Frees the strings and leaves the list empty. */
void cli_strings_free(cli_strings *list);

#endif
