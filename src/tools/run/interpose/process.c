#include "run/interpose/process.h"

#include <errno.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/uio.h>
#include <unistd.h>

void *process_map(size_t size, process_memory_t kind)
{
    int error = errno;
    int flags = MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE;
    void *memory = mmap(NULL, size, PROT_READ | PROT_WRITE, flags, -1, 0);
    if (memory == MAP_FAILED)
        process_abort("out of memory");
    if (kind == PROCESS_WIPED_ON_FORK)
        madvise(memory, size, MADV_WIPEONFORK);
    errno = error;
    return memory;
}

void *process_map_once(void *_Atomic *pointer, size_t size, process_memory_t kind)
{
    void *memory = atomic_load_explicit(pointer, memory_order_acquire);
    if (memory)
        return memory;
    void *mapped = process_map(size, kind);
    if (atomic_compare_exchange_strong(pointer, &memory, mapped))
        return mapped;
    munmap(mapped, size);
    return memory;
}

void process_abort(const char *reason)
{
    char name[] = "plsync-run: ";
    char end[] = "\n";
    struct iovec parts[] = {{name, strlen(name)}, {(char *)reason, strlen(reason)}, {end, 1}};
    (void)!writev(STDERR_FILENO, parts, 3);
    abort();
}
