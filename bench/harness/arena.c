#include "harness/arena.h"

#include <errno.h>
#include <string.h>
#include <sys/mman.h>

#include "catalog/traits.h"
#include "support/cli.h"

enum {
    SHARED_BYTES = 256 * 1024
};

static char *shared;
static size_t used; /* Only ever changed in a trial's process. */

void *arena_map_shared(size_t bytes)
{
    void *memory = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (memory == MAP_FAILED)
        cli_die(CLI_EXIT_LIMIT, "cannot map %zu bytes: %s", bytes, strerror(errno));
    return memory;
}

void arena_renew(void)
{
    /* The old pages are held until the next call, or the system would hand them straight back. */
    static char *previous;
    if (previous != NULL)
        munmap(previous, SHARED_BYTES);
    previous = shared;
    shared = arena_map_shared(SHARED_BYTES);
}

void *arena_take(size_t bytes)
{
    size_t rounded = (bytes / CATALOG_ALIGNMENT + 1) * CATALOG_ALIGNMENT;
    char *memory = shared + used;
    if (rounded <= SHARED_BYTES - used)
        used += rounded;
    else
        memory = mmap(NULL, rounded, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (memory == MAP_FAILED)
        return NULL;
    /* This also takes the page faults before the clock starts. */
    return memset(memory, 0, rounded);
}
