/* The template that makes an adapter's catalog_entry. */
#include "catalog/catalog.h"

#define OUT_OF_LINE(function)                              \
    static void entry_##function(void *object, void *self) \
    {                                                      \
        adapter_##function(object, self);                  \
    }
#define OUT_OF_LINE_QUESTION(function)                     \
    static bool entry_##function(void *object, void *self) \
    {                                                      \
        return adapter_##function(object, self);           \
    }

static size_t entry_size(unsigned threads)
{
    return adapter_size(threads);
}

static void entry_init(void *object, unsigned threads)
{
    adapter_init(object, threads);
}

static void entry_destroy(void *object)
{
    adapter_destroy(object);
}

static void entry_thread_init(void *object, void *self, unsigned id)
{
    adapter_thread_init(object, self, id);
}

#ifdef ADAPTER_ACQUIRE
OUT_OF_LINE(acquire)
OUT_OF_LINE(release)
#endif
#ifdef ADAPTER_TRY
OUT_OF_LINE_QUESTION(try)
#endif
#ifdef ADAPTER_READ_ACQUIRE
OUT_OF_LINE(read_acquire)
OUT_OF_LINE(read_release)
#endif
#ifdef ADAPTER_READ_TRY
OUT_OF_LINE_QUESTION(read_try)
#endif
#ifdef ADAPTER_WAIT
OUT_OF_LINE_QUESTION(wait)
#endif

#ifdef ADAPTER_READ
static void entry_read(void *lock, void *out, const void *shared, size_t size)
{
    adapter_read(lock, out, shared, size);
}

static void entry_write(void *lock, void *shared, const void *in, size_t size)
{
    adapter_write(lock, shared, in, size);
}
#endif

const struct catalog_entry ADAPTER_SYMBOL(catalog_entry) = {
    .name = ADAPTER_NAME,
    .summary = ADAPTER_SUMMARY,
    .adapter = ADAPTER_HEADER,
    .kind = ADAPTER_KIND,
    .traits = ADAPTER_TRAITS,
    .thread_bytes = sizeof(adapter_thread_t),
    .size = entry_size,
    .init = entry_init,
    .destroy = entry_destroy,
    .thread_init = entry_thread_init,
#ifdef ADAPTER_ACQUIRE
    .acquire = entry_acquire,
    .release = entry_release,
#endif
#ifdef ADAPTER_TRY
    .try_acquire = entry_try,
#endif
#ifdef ADAPTER_READ_ACQUIRE
    .read_acquire = entry_read_acquire,
    .read_release = entry_read_release,
#endif
#ifdef ADAPTER_READ_TRY
    .read_try = entry_read_try,
#endif
#ifdef ADAPTER_WAIT
    .wait = entry_wait,
#endif
#ifdef ADAPTER_READ
    .read = entry_read,
    .write = entry_write,
#endif
};
