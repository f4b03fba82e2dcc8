/* Read before the library's sources, so that they allocate through test_stm_memory.c. */
#ifndef TESTS_LIB_SCARCE_MEMORY_H
#define TESTS_LIB_SCARCE_MEMORY_H

#include <stdlib.h>

void *scarce_malloc(size_t size);
void scarce_free(void *block);

#define malloc(size) scarce_malloc(size)
#define free(block) scarce_free(block)

#endif
