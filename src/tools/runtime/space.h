/*
 * The subject's address space: one reservation, cut into equal slots.
 *
 *     slot 0:      | the runtime's constants | the image: code, constants, globals |
 *     slot 1 + t:  | guard | thread t's stack | its libc state and TLS | its blocks | heap |
 *
 * A thread allocates only from its own slot, so no address depends on the order of the threads.
 */
#ifndef RUNTIME_SPACE_H
#define RUNTIME_SPACE_H

#include "runtime/model.h"

enum {
    SPACE_MEBIBYTE = 1 << 20,
    SPACE_SLOT = 64 * SPACE_MEBIBYTE,
    SPACE_IMAGE = 1 << 16,

    /* Offsets in a thread's slot. */
    SPACE_MISSING_END = 1 << 18, /* In thread 0's guard: the addresses of missing imports. */
    SPACE_STACK_LIMIT = SPACE_MEBIBYTE,
    SPACE_STACK_TOP = 9 * SPACE_MEBIBYTE,
    SPACE_TLS = SPACE_STACK_TOP + 512,
    SPACE_BLOCKS = 11 * SPACE_MEBIBYTE,
    SPACE_HEAP = 16 * SPACE_MEBIBYTE,

    SPACE_MAX_BLOCKS = 100000,
};

typedef struct {
    uintptr_t start;
    size_t size;
    uintptr_t pc; /* Of the call that allocated it. */
    int32_t tag;
    bool freed;
} model_block_t;

/* Data that the C library would hold for the whole process. */
typedef struct {
    const void *stream; /* What stdout and stderr are. */
    char *arguments[2];
    char zero; /* What __libc_single_threaded is. */
    char program[sizeof "subject"];
} model_constants_t;

typedef struct {
    uintptr_t base;
    unsigned max_threads;
    uintptr_t globals; /* The image is constant below this. */
    uintptr_t image_end;
    size_t tls_size;
} model_space_t;

extern model_space_t model_space;

static inline void *model_pointer(uintptr_t address)
{
    return (void *)address;
}

static inline uintptr_t model_slot(unsigned thread)
{
    return model_space.base + (uintptr_t)(thread + 1) * SPACE_SLOT;
}

static inline model_constants_t *model_constants(void)
{
    return model_pointer(model_space.base);
}

bool model_space_open(unsigned max_threads, char **error);
void model_space_close(void);

/* Makes a thread's slot usable, with an empty heap. False if the system refuses the memory. */
bool model_slot_prepare(unsigned thread);

void model_clear(uintptr_t start, uintptr_t end);

/* NULL if the heap is full. */
model_block_t *model_allocate(unsigned thread, size_t size, size_t alignment, uintptr_t pc);

/* The block that holds or starts at `address`, or NULL. `*index` (may be NULL) counts from 0. */
model_block_t *model_find_block(uintptr_t address, size_t *index);

size_t model_block_count(unsigned thread);

/* Like model_region(), but MODEL_NOWHERE unless all `size` bytes lie in one part or block. */
model_region_t model_region_of_range(uintptr_t address, size_t size);

#endif
