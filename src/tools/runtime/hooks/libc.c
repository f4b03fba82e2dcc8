/* The rest of libc that a subject may use: the heap, ending, sleeping, printing and rand(). */
#include "runtime/hooks/events.h"
#include "runtime/hooks/table.h"

#include <errno.h>
#include <stdalign.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define NS_PER_MICROSECOND UINT64_C(1000)
#define NS_PER_SECOND UINT64_C(1000000000)

/* About what a system call costs. */
enum {
    YIELD_NS = 250
};

static void *allocate(model_thread_t *self, size_t size, size_t alignment)
{
    const model_block_t *block = model_allocate(
        self->number, size, alignment < alignof(max_align_t) ? alignof(max_align_t) : alignment,
        self->event.pc);

    if (block == NULL)
        model_fail(self, MODEL_LIMIT, "a thread allocated more than %d blocks or %d MiB in all",
                   SPACE_MAX_BLOCKS, (SPACE_SLOT - SPACE_HEAP) / SPACE_MEBIBYTE);
    self->event.address = block->start;
    self->event.size = size;
    (void)model_stop(self, MODEL_MALLOC);
    return model_pointer(self->event.address);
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
    return allocate(MODEL_ENTER(), size, 1);
}

static void *hook_calloc(size_t count, size_t size)
{
    size_t total = 0;

    return __builtin_mul_overflow(count, size, &total) ? NULL : allocate(MODEL_ENTER(), total, 1);
}

static bool is_power_of_two(size_t number)
{
    return number != 0 && (number & (number - 1)) == 0;
}

static void *hook_aligned_alloc(size_t alignment, size_t size)
{
    return is_power_of_two(alignment) ? allocate(MODEL_ENTER(), size, alignment) : NULL;
}

static int hook_posix_memalign(void **result, size_t alignment, size_t size)
{
    model_thread_t *self = MODEL_ENTER();

    if (!is_power_of_two(alignment) || alignment < sizeof *result)
        return EINVAL;
    void *memory = allocate(self, size, alignment);
    model_assign(self, result, &memory, sizeof memory);
    return 0;
}

static void *hook_realloc(void *old, size_t size)
{
    model_thread_t *self = MODEL_ENTER();
    size_t old_size = old == NULL ? 0 : live_block_size(self, old);
    size_t kept = old_size < size ? old_size : size;
    void *memory = allocate(self, size, 1);

    if (kept > 0) {
        model_read(self, old, kept);
        model_assign(self, memory, old, kept);
    }
    release(self, old);
    return memory;
}

static void hook_free(void *memory)
{
    release(MODEL_ENTER(), memory);
}

static void hook_assert_fail(const char *expression)
{
    model_fail(MODEL_ENTER(), MODEL_ASSERTION, "assertion failed: %s", expression);
}

static void hook_abort(void)
{
    model_fail(MODEL_ENTER(), MODEL_ASSERTION, "abort() was called");
}

static void hook_exit(int status)
{
    model_end(MODEL_ENTER(), MODEL_EXIT_PROGRAM, (unsigned)status);
}

static int hook_yield(void)
{
    model_pause(MODEL_ENTER(), 0, YIELD_NS);
    return 0;
}

static int hook_sleep(unsigned seconds)
{
    model_pause(MODEL_ENTER(), 0, seconds * NS_PER_SECOND);
    return 0;
}

static int hook_usleep(unsigned microseconds)
{
    model_pause(MODEL_ENTER(), 0, microseconds * NS_PER_MICROSECOND);
    return 0;
}

static int hook_nanosleep(const struct timespec *time)
{
    model_pause(MODEL_ENTER(), 0, (uint64_t)time->tv_sec * NS_PER_SECOND + (uint64_t)time->tv_nsec);
    return 0;
}

static int *hook_errno_location(void)
{
    return &model_locals(model_running)->error_number;
}

/* Each thread has a sequence of its own, or its numbers would depend on the others' progress. */
static int hook_rand(void)
{
    return rand_r(&model_locals(model_running)->random_state);
}

static void hook_srand(unsigned seed)
{
    model_locals(model_running)->random_state = seed;
}

static long hook_random(void)
{
    return hook_rand();
}

static int hook_rand_r(unsigned *state)
{
    model_thread_t *self = MODEL_ENTER();

    model_read(self, state, sizeof *state);
    model_write(self, state, sizeof *state);
    return rand_r(state);
}

static const char *hook_strerror(void)
{
    return model_constants()->program + strlen(model_constants()->program);
}

/* Output is dropped: a program is replayed many times, and mostly in part. */
static int discard(void)
{
    return 0;
}

static size_t hook_fwrite(const void *from, size_t size, size_t count)
{
    model_read(MODEL_ENTER(), from, size * count);
    return count;
}

const model_import_t model_libc_imports[] = {
    MODEL_IMPORT("malloc", hook_malloc),
    MODEL_IMPORT("calloc", hook_calloc),
    MODEL_IMPORT("aligned_alloc", hook_aligned_alloc),
    MODEL_IMPORT("memalign", hook_aligned_alloc),
    MODEL_IMPORT("posix_memalign", hook_posix_memalign),
    MODEL_IMPORT("realloc", hook_realloc),
    MODEL_IMPORT("free", hook_free),
    MODEL_IMPORT("__assert_fail", hook_assert_fail),
    MODEL_IMPORT("abort", hook_abort),
    MODEL_IMPORT("exit", hook_exit),
    MODEL_IMPORT("_exit", hook_exit),
    MODEL_IMPORT("_Exit", hook_exit),
    MODEL_IMPORT("quick_exit", hook_exit),
    MODEL_IMPORT("sched_yield", hook_yield),
    MODEL_IMPORT("thrd_yield", hook_yield),
    MODEL_IMPORT("sleep", hook_sleep),
    MODEL_IMPORT("usleep", hook_usleep),
    MODEL_IMPORT("nanosleep", hook_nanosleep),
    MODEL_IMPORT("thrd_sleep", hook_nanosleep),
    MODEL_IMPORT("__errno_location", hook_errno_location),
    MODEL_IMPORT("rand", hook_rand),
    MODEL_IMPORT("random", hook_random),
    MODEL_IMPORT("rand_r", hook_rand_r),
    MODEL_IMPORT("srand", hook_srand),
    MODEL_IMPORT("srandom", hook_srand),
    MODEL_IMPORT("abs", abs),
    MODEL_IMPORT("labs", labs),
    MODEL_IMPORT("llabs", llabs),
    MODEL_IMPORT("atoi", atoi),
    MODEL_IMPORT("atol", atol),
    MODEL_IMPORT("strerror", hook_strerror),
    MODEL_IMPORT("printf", discard),
    MODEL_IMPORT("fprintf", discard),
    MODEL_IMPORT("vprintf", discard),
    MODEL_IMPORT("vfprintf", discard),
    MODEL_IMPORT("puts", discard),
    MODEL_IMPORT("fputs", discard),
    MODEL_IMPORT("putchar", discard),
    MODEL_IMPORT("putc", discard),
    MODEL_IMPORT("fputc", discard),
    MODEL_IMPORT("perror", discard),
    MODEL_IMPORT("fflush", discard),
    MODEL_IMPORT("setbuf", discard),
    MODEL_IMPORT("setvbuf", discard),
    MODEL_IMPORT("fwrite", hook_fwrite),
    {NULL, NULL},
};
