/* Each file of hooks lists the names that it supplies. */
#ifndef RUNTIME_HOOKS_TABLE_H
#define RUNTIME_HOOKS_TABLE_H

#include <stddef.h>
#include <stdint.h>

typedef struct {
    const char *name; /* NULL ends a table. */
    void (*function)(void);
} model_import_t;

/* clang-format off */
#define MODEL_IMPORT(name, function) {(name), (void (*)(void))(function)}
/* clang-format on */

extern const model_import_t model_access_imports[];
extern const model_import_t model_assembly_imports[];
extern const model_import_t model_backend_imports[];
extern const model_import_t model_futex_imports[];
extern const model_import_t model_heap_imports[];
extern const model_import_t model_libc_imports[];
extern const model_import_t model_mutex_imports[];
extern const model_import_t model_print_imports[];
extern const model_import_t model_string_imports[];
extern const model_import_t model_sync_imports[];
extern const model_import_t model_thread_imports[];
extern const model_import_t model_time_imports[];
extern const model_import_t model_wide_imports[];

#endif
