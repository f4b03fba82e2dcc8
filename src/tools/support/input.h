/**
 * @file
 * Reading a text file that a user names.
 */
#ifndef SUPPORT_INPUT_H
#define SUPPORT_INPUT_H

#include <stddef.h>

/**
 * The whole file, without a UTF-8 byte-order mark and with every line ending as "\n".
 * Pipes work, and "-" is standard input. Exits with the cause for a file that is missing,
 * unreadable, a directory, UTF-16 or UTF-32, binary, or longer than `limit` bytes.
 * The caller frees the text.
 */
char *cli_read_text(const char *path, size_t limit);

#endif
