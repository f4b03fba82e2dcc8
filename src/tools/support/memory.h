/**
 * @file
 * Allocation that ends the command, with CLI_EXIT_LIMIT, when it fails.
 */
#ifndef SUPPORT_MEMORY_H
#define SUPPORT_MEMORY_H

#include <stddef.h>

#define CLI_COUNT(array) (sizeof(array) / sizeof((array)[0]))

/** Zeroed memory for `count` objects. Never NULL. */
void *cli_alloc(size_t count, size_t size) __attribute__((returns_nonnull));

/** realloc() to `count` objects. Never NULL. */
void *cli_resize(void *memory, size_t count, size_t size) __attribute__((returns_nonnull));

#endif
