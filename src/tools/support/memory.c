#include "support/memory.h"

#include "support/console.h"

#include <stdio.h>
#include <stdlib.h>

static void *require_memory(void *memory)
{
    if (memory)
        return memory;
    cli_progress_clear();
    fprintf(stderr, "%s: out of memory\n", cli_program());
    exit(CLI_EXIT_LIMIT);
}

void *cli_alloc(size_t count, size_t size)
{
    return require_memory(calloc(count ? count : 1, size ? size : 1));
}

void *cli_resize(void *memory, size_t count, size_t size)
{
    size_t bytes = 0;
    bool overflows = __builtin_mul_overflow(count, size, &bytes);
    return require_memory(overflows ? NULL : realloc(memory, bytes ? bytes : 1));
}
