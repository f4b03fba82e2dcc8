#include "runtime/hooks/imports.h"

#include "runtime/hooks/table.h"
#include "support/memory.h"

#include <string.h>

static bool has_prefix(const char *text, const char *prefix)
{
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

static uintptr_t address_of(const char *name)
{
    static const model_import_t *const tables[] = {
        model_access_imports, model_backend_imports, model_libc_imports,
        model_string_imports, model_sync_imports,    model_thread_imports,
    };

    if (strcmp(name, "stdout") == 0 || strcmp(name, "stderr") == 0)
        return (uintptr_t)&model_constants()->stream;
    for (size_t i = 0; i < CLI_COUNT(tables); i++)
        for (const model_import_t *import = tables[i]; import->name != NULL; import++)
            if (strcmp(import->name, name) == 0)
                return (uintptr_t)import->function;
    return 0;
}

static const char *spelling_of(const char *name)
{
    static const char renamed[] = "__isoc99_";

    if (has_prefix(name, "__tsan_atomic128") || has_prefix(name, "__atomic_"))
        return "an atomic object that is not of 1, 2, 4 or 8 aligned bytes";
    return has_prefix(name, renamed) ? name + strlen(renamed) : name;
}

const model_resolver_t model_imports = {address_of, spelling_of};
