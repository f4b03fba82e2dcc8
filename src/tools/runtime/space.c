#include "runtime/space.h"

#include "runtime/wide.h"
#include "support/cli.h"

#include <errno.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

/* Far from where Linux puts anything, so that it is free in every run. */
#define PREFERRED_BASE ((uintptr_t)1 << 45)

enum {
    BLOCK_GAP = 16,            /* Lets an access just past a block be told from one to the next. */
    CHEAPER_TO_UNMAP = 1 << 18 /* Bytes. */
};

typedef struct {
    bool mapped;
    uintptr_t end;
    model_block_t *blocks; /* In order of address. */
    size_t count;
} heap_t;

model_space_t model_space;
static heap_t heaps[MODEL_MAX_THREADS];

static size_t space_size(void)
{
    return (size_t)(model_space.max_threads + 1) * SPACE_SLOT;
}

bool model_space_open(unsigned max_threads, char **error)
{
    model_space = (model_space_t){.max_threads = max_threads};
    void *base = mmap(model_pointer(PREFERRED_BASE), space_size(), PROT_NONE,
                      MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);

    if (base == MAP_FAILED || mprotect(base, SPACE_SLOT, PROT_READ | PROT_WRITE) != 0) {
        *error = cli_format("cannot reserve %zu MiB of address space (see ulimit -v): %s",
                            space_size() / SPACE_MEBIBYTE, strerror(errno));
        return false;
    }
    /* A huge page for each stack would cost 2 MiB a thread. */
    (void)madvise(base, space_size(), MADV_NOHUGEPAGE);
    model_space.base = (uintptr_t)base;
    *model_constants() = (model_constants_t){
        .stream = base, .arguments = {model_constants()->program}, .program = "subject"};
    return true;
}

void model_space_close(void)
{
    if (model_space.base != 0)
        (void)munmap(model_pointer(model_space.base), space_size());
    memset(heaps, 0, sizeof heaps);
    model_space = (model_space_t){0};
}

void model_clear(uintptr_t start, uintptr_t end)
{
    if (end - start >= CHEAPER_TO_UNMAP) {
        uintptr_t page = (uintptr_t)sysconf(_SC_PAGESIZE);
        uintptr_t first = (start + page - 1) & -page;
        uintptr_t last = end & -page;

        if (madvise(model_pointer(first), last - first, MADV_DONTNEED) == 0) {
            memset(model_pointer(last), 0, end - last);
            end = first;
        }
    }
    memset(model_pointer(start), 0, end - start);
}

bool model_slot_prepare(unsigned thread)
{
    heap_t *heap = &heaps[thread];
    uintptr_t slot = model_slot(thread);

    if (heap->mapped)
        model_clear(slot + SPACE_HEAP, heap->end);
    else
        heap->mapped = mprotect(model_pointer(slot + SPACE_STACK_LIMIT),
                                SPACE_SLOT - SPACE_STACK_LIMIT, PROT_READ | PROT_WRITE) == 0;
    heap->end = slot + SPACE_HEAP;
    /* Not from malloc: it would run on the thread's stack, and leave traces in one replay only. */
    heap->blocks = model_pointer(slot + SPACE_BLOCKS);
    heap->count = 0;
    return heap->mapped;
}

/* As in glibc, whose blocks have 24, 40, 56 and so on bytes. */
static size_t size_class(size_t size)
{
    return size <= 24 ? 24 : (size + 7) / 16 * 16 + 8;
}

bool model_block_fits(size_t freed, size_t wanted)
{
    return size_class(freed) == size_class(wanted);
}

model_block_t *model_allocate(unsigned thread, size_t size, size_t alignment, uintptr_t pc)
{
    heap_t *heap = &heaps[thread];
    uintptr_t limit = model_slot(thread) + SPACE_SLOT;

    if (size > SPACE_SLOT || alignment > SPACE_SLOT)
        return NULL;
    uintptr_t start = (heap->end + BLOCK_GAP + alignment - 1) & -alignment;
    if (start + size_class(size) >= limit || heap->count == SPACE_MAX_BLOCKS)
        return NULL;
    heap->end = start + size_class(size);
    heap->blocks[heap->count] = (model_block_t){.start = start, .size = size, .pc = pc};
    return &heap->blocks[heap->count++];
}

model_block_t *model_find_block(uintptr_t address, size_t *index)
{
    unsigned owner = 0;

    if (model_region(address, &owner) != MODEL_HEAP)
        return NULL;
    const heap_t *heap = &heaps[owner];
    size_t low = 0;
    for (size_t high = heap->count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (heap->blocks[middle].start <= address)
            low = middle + 1;
        else
            high = middle;
    }
    if (low == 0)
        return NULL;
    model_block_t *block = &heap->blocks[low - 1];
    if (index != NULL)
        *index = low - 1;
    return address == block->start || address - block->start < block->size ? block : NULL;
}

int32_t *model_block_tag(uintptr_t address)
{
    model_block_t *block = model_find_block(address, NULL);
    return block != NULL ? &block->tag : NULL;
}

size_t model_block_count(unsigned thread)
{
    return heaps[thread].count;
}

model_region_t model_region(uintptr_t address, unsigned *owner)
{
    uintptr_t offset = address - model_space.base;

    if (offset < SPACE_SLOT) {
        if (address < model_space.globals)
            return MODEL_CONSTANT;
        return address < model_space.image_end ? MODEL_GLOBAL : MODEL_NOWHERE;
    }
    uintptr_t thread = offset / SPACE_SLOT - 1;
    if (thread >= model_space.max_threads || !heaps[thread].mapped)
        return MODEL_NOWHERE;
    if (owner != NULL)
        *owner = (unsigned)thread;
    offset %= SPACE_SLOT;
    if (offset < SPACE_STACK_TOP)
        return offset >= SPACE_STACK_LIMIT ? MODEL_STACK : MODEL_NOWHERE;
    if (offset < SPACE_TLS + model_space.tls_size)
        return MODEL_THREAD_LOCAL;
    return offset >= SPACE_HEAP ? MODEL_HEAP : MODEL_NOWHERE;
}

model_region_t model_region_of_range(uintptr_t address, size_t size)
{
    model_region_t region = model_region(address, NULL);

    if (region == MODEL_HEAP) {
        const model_block_t *block = model_find_block(address, NULL);
        bool inside = block != NULL && size <= block->start + block->size - address;
        return inside ? region : MODEL_NOWHERE;
    }
    bool inside = size < SPACE_SLOT / 2
                      ? model_region(address + size - 1, NULL) == region
                      : region == MODEL_GLOBAL && size <= model_space.image_end - address;
    return inside ? region : MODEL_NOWHERE;
}

uint64_t model_peek(uintptr_t address, size_t size)
{
    uint64_t value = 0;

    /* Both hosts are little-endian. The constant sizes let the usual cases be one load. */
    if (size == sizeof(uint64_t))
        memcpy(&value, model_pointer(address), sizeof(uint64_t));
    else if (size == sizeof(uint32_t))
        memcpy(&value, model_pointer(address), sizeof(uint32_t));
    else if (size == MODEL_WIDE)
        value = model_wide_number(model_pointer(address));
    else
        memcpy(&value, model_pointer(address), size);
    return value;
}

uintptr_t model_stack_top(unsigned thread)
{
    return model_slot(thread) + SPACE_STACK_TOP;
}
