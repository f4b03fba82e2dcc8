/* <string.h>: each call is one event for each object it touches. */
#include "runtime/hooks/events.h"
#include "runtime/hooks/table.h"

#include <string.h>

static void *move(void *to, const void *from, size_t size)
{
    model_thread_t *self = MODEL_ENTER();

    model_read_to_copy(self, from, size);
    model_write(self, to, size);
    return size == 0 ? to : memmove(to, from, size);
}

static void *fill(void *to, int byte, size_t size)
{
    model_write(MODEL_ENTER(), to, size);
    return size == 0 ? to : memset(to, byte, size);
}

static int compare(const void *left, const void *right, size_t size)
{
    model_thread_t *self = MODEL_ENTER();

    model_read(self, left, size);
    model_read(self, right, size);
    return size == 0 ? 0 : memcmp(left, right, size);
}

static size_t string_length(const char *text)
{
    return model_read_string(MODEL_ENTER(), text, SIZE_MAX);
}

static int compare_strings(model_thread_t *self, const char *left, const char *right, size_t limit)
{
    (void)model_read_string(self, left, limit);
    (void)model_read_string(self, right, limit);
    return strncmp(left, right, limit);
}

static int string_compare(const char *left, const char *right)
{
    return compare_strings(MODEL_ENTER(), left, right, SPACE_SLOT);
}

static int string_compare_some(const char *left, const char *right, size_t limit)
{
    return compare_strings(MODEL_ENTER(), left, right, limit);
}

static char *string_copy(char *to, const char *from)
{
    model_thread_t *self = MODEL_ENTER();

    model_assign(self, to, from, model_read_string(self, from, SIZE_MAX) + 1);
    return to;
}

static char *string_copy_some(char *to, const char *from, size_t size)
{
    model_thread_t *self = MODEL_ENTER();
    size_t length = model_read_string(self, from, size);

    model_write(self, to, size);
    memmove(to, from, length);
    memset(to + length, 0, size - length);
    return to;
}

const model_import_t model_string_imports[] = {
    MODEL_IMPORT("memcpy", move),
    MODEL_IMPORT("memmove", move),
    MODEL_IMPORT("__tsan_memcpy", move),
    MODEL_IMPORT("__tsan_memmove", move),
    MODEL_IMPORT("pls_impl_model_memmove", move),
    MODEL_IMPORT("memset", fill),
    MODEL_IMPORT("__tsan_memset", fill),
    MODEL_IMPORT("pls_impl_model_memset", fill),
    MODEL_IMPORT("memcmp", compare),
    MODEL_IMPORT("pls_impl_model_memcmp", compare),
    MODEL_IMPORT("strlen", string_length),
    MODEL_IMPORT("strcmp", string_compare),
    MODEL_IMPORT("strncmp", string_compare_some),
    MODEL_IMPORT("strcpy", string_copy),
    MODEL_IMPORT("strncpy", string_copy_some),
    {NULL, NULL},
};
