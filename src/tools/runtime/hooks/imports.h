/* All that a subject may call. Any other name is refused when it is loaded. */
#ifndef RUNTIME_HOOKS_IMPORTS_H
#define RUNTIME_HOOKS_IMPORTS_H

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
extern const model_import_t model_backend_imports[];
extern const model_import_t model_libc_imports[];
extern const model_import_t model_string_imports[];
extern const model_import_t model_sync_imports[];
extern const model_import_t model_thread_imports[];

/* The address to bind a name to, or 0. */
uintptr_t model_import(const char *name);

/* What the programmer wrote that made the compiler import `name`. */
const char *model_import_spelling(const char *name);

#endif
