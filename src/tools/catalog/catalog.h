/* Every algorithm in plsync, for code that goes through them at run time. */
#ifndef CATALOG_CATALOG_H
#define CATALOG_CATALOG_H

#include <stdbool.h>
#include <stddef.h>

#include "catalog/traits.h"

/* The functions of adapter.h, out of line. Those that an algorithm lacks are null. */
struct catalog_entry {
    const char *name;
    const char *summary;
    const char *adapter; /* As it is included: "catalog/locks/tas.h". */
    enum catalog_kind kind;
    unsigned traits;
    size_t thread_bytes; /* The size of an adapter_thread_t. */

    size_t (*size)(unsigned threads);
    void (*init)(void *object, unsigned threads);
    void (*destroy)(void *object);
    void (*thread_init)(void *object, void *self, unsigned id);

    void (*acquire)(void *lock, void *self);
    bool (*try_acquire)(void *lock, void *self);
    void (*release)(void *lock, void *self);
    void (*read_acquire)(void *lock, void *self);
    bool (*read_try)(void *lock, void *self);
    void (*read_release)(void *lock, void *self);

    bool (*wait)(void *barrier, void *self);

    void (*read)(void *lock, void *out, const void *shared, size_t size);
    void (*write)(void *lock, void *shared, const void *in, size_t size);
};

/* Ends with a null pointer. No two entries have the same name. */
extern const struct catalog_entry *const catalog[];

/* The entry with this name, or null. */
const struct catalog_entry *catalog_find(const char *name);

#endif
