/* Zeroed memory straight from the operating system: touching it after it is unmapped faults. */
#ifndef TESTS_SUPPORT_PAGES_H
#define TESTS_SUPPORT_PAGES_H

#include <stddef.h>

void *map_pages(size_t bytes);
void make_pages_read_only(void *pages, size_t bytes);
void unmap_pages(void *pages, size_t bytes);

#endif
