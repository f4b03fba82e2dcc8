/* malloc() and its kin. */
#include "runtime/hooks/events.h"
#include "runtime/hooks/table.h"

#include <errno.h>
#include <stdalign.h>
#include <string.h>

static void *allocate(model_thread_t *self, size_t size, size_t alignment, bool zeroed)
{
    alignment = alignment < alignof(max_align_t) ? alignof(max_align_t) : alignment;
    model_block_t *block = model_allocate(self->number, size, alignment, self->event.pc);

    if (block == NULL)
        model_fail(self, MODEL_LIMIT, "a thread allocated more than %d blocks or %d MiB in all",
                   SPACE_MAX_BLOCKS, (SPACE_SLOT - SPACE_HEAP) / SPACE_MEBIBYTE);
    self->event.address = block->start;
    self->event.size = size;
    self->event.value = alignment;
    self->event.expected = zeroed;
    uintptr_t reused = model_stop(self, MODEL_MALLOC);
    if (reused != 0) {
        block = model_find_block(reused, NULL);
        block->size = size;
        block->freed = false;
    }
    if (reused != 0 || !(zeroed || model_timing))
        memset(model_pointer(block->start), zeroed ? 0 : MODEL_FRESH, size);
    return model_pointer(block->start);
}

static size_t live_block_size(model_thread_t *self, const void *memory)
{
    const model_block_t *block = model_find_block((uintptr_t)memory, NULL);

    self->event.address = (uintptr_t)memory;
    if (block == NULL || block->start != (uintptr_t)memory)
        model_fail(self, MODEL_CRASH, "a free of a pointer that malloc did not return");
    if (block->freed)
        model_fail(self, MODEL_CRASH, "a double free");
    return block->size;
}

static void release(model_thread_t *self, void *memory)
{
    if (memory == NULL)
        return;
    self->event.size = live_block_size(self, memory);
    (void)model_stop(self, MODEL_FREE);
    /* Another thread may have freed it while this one was stopped. */
    (void)live_block_size(self, memory);
    model_find_block((uintptr_t)memory, NULL)->freed = true;
}

static void *hook_malloc(size_t size)
{
    return allocate(MODEL_ENTER(), size, 1, false);
}

static void *hook_calloc(size_t count, size_t size)
{
    size_t total = 0;

    return __builtin_mul_overflow(count, size, &total) ? NULL
                                                       : allocate(MODEL_ENTER(), total, 1, true);
}

static bool is_power_of_two(size_t number)
{
    return number != 0 && (number & (number - 1)) == 0;
}

static void *hook_aligned_alloc(size_t alignment, size_t size)
{
    return is_power_of_two(alignment) ? allocate(MODEL_ENTER(), size, alignment, false) : NULL;
}

static int hook_posix_memalign(void **result, size_t alignment, size_t size)
{
    model_thread_t *self = MODEL_ENTER();

    if (!is_power_of_two(alignment) || alignment < sizeof *result)
        return EINVAL;
    void *memory = allocate(self, size, alignment, false);
    model_assign(self, result, &memory, sizeof memory);
    return 0;
}

static void *hook_realloc(void *old, size_t size)
{
    model_thread_t *self = MODEL_ENTER();
    size_t old_size = old == NULL ? 0 : live_block_size(self, old);
    size_t kept = old_size < size ? old_size : size;
    void *memory = allocate(self, size, 1, false);

    if (kept > 0) {
        model_read_to_copy(self, old, kept);
        model_assign(self, memory, old, kept);
    }
    release(self, old);
    return memory;
}

static void hook_free(void *memory)
{
    release(MODEL_ENTER(), memory);
}

static void *hook_new_aligned(size_t size, size_t alignment)
{
    return allocate(MODEL_ENTER(), size, alignment, false);
}

static char *hook_strdup(const char *text)
{
    model_thread_t *self = MODEL_ENTER();
    size_t size = model_read_string(self, text, SIZE_MAX) + 1;
    char *copy = allocate(self, size, 1, false);

    model_assign(self, copy, text, size);
    return copy;
}

const model_import_t model_heap_imports[] = {
    MODEL_IMPORT("malloc", hook_malloc),
    MODEL_IMPORT("calloc", hook_calloc),
    MODEL_IMPORT("aligned_alloc", hook_aligned_alloc),
    MODEL_IMPORT("memalign", hook_aligned_alloc),
    MODEL_IMPORT("posix_memalign", hook_posix_memalign),
    MODEL_IMPORT("realloc", hook_realloc),
    MODEL_IMPORT("free", hook_free),
    MODEL_IMPORT("strdup", hook_strdup),
    /* C++'s new and delete, with and without arrays, sizes and alignments. */
    MODEL_IMPORT("_Znwm", hook_malloc),
    MODEL_IMPORT("_Znam", hook_malloc),
    MODEL_IMPORT("_ZnwmRKSt9nothrow_t", hook_malloc),
    MODEL_IMPORT("_ZnamRKSt9nothrow_t", hook_malloc),
    MODEL_IMPORT("_ZnwmSt11align_val_t", hook_new_aligned),
    MODEL_IMPORT("_ZnamSt11align_val_t", hook_new_aligned),
    MODEL_IMPORT("_ZdlPv", hook_free),
    MODEL_IMPORT("_ZdaPv", hook_free),
    MODEL_IMPORT("_ZdlPvm", hook_free),
    MODEL_IMPORT("_ZdaPvm", hook_free),
    MODEL_IMPORT("_ZdlPvSt11align_val_t", hook_free),
    MODEL_IMPORT("_ZdaPvSt11align_val_t", hook_free),
    MODEL_IMPORT("_ZdlPvmSt11align_val_t", hook_free),
    MODEL_IMPORT("_ZdaPvmSt11align_val_t", hook_free),
    {NULL, NULL},
};
