#include "runtime/hooks/imports.h"

#include "runtime/compile/assembly.h"
#include "runtime/hooks/table.h"
#include "support/demangle.h"
#include "support/text.h"

#include <stdlib.h>
#include <string.h>

static bool has_prefix(const char *text, const char *prefix)
{
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

static uintptr_t address_of(const char *name)
{
    static const model_import_t *const tables[] = {
        model_access_imports, model_assembly_imports, model_backend_imports, model_futex_imports,
        model_heap_imports,   model_libc_imports,     model_mutex_imports,   model_print_imports,
        model_string_imports, model_sync_imports,     model_thread_imports,  model_time_imports,
        model_wide_imports,
    };

    if (strcmp(name, "stdout") == 0 || strcmp(name, "stderr") == 0)
        return (uintptr_t)&model_constants()->stream;
    if (strcmp(name, "__libc_single_threaded") == 0)
        return (uintptr_t)&model_constants()->zero;
    /* Output to C++ streams is dropped too. */
    if (has_prefix(name, "_ZNSols") || has_prefix(name, "_ZStlsISt11char_traits") ||
        has_prefix(name, "_ZSt4endl"))
        name = strstr(name, "PKc") != NULL ? "operator<<(const char *)" : "operator<<";
    for (size_t i = 0; i < CLI_COUNT(tables); i++)
        for (const model_import_t *import = tables[i]; import->name != NULL; import++)
            if (strcmp(import->name, name) == 0)
                return (uintptr_t)import->function;
    return 0;
}

static char *spelling_of(const char *name)
{
    static const char renamed[] = "__isoc99_";

    if (has_prefix(name, MODEL_REFUSED_PREFIX))
        return model_refusal_of(name);
    if (has_prefix(name, "__tsan_atomic128") || has_prefix(name, "__atomic_"))
        return cli_format("arithmetic on a 16-byte atomic object is not supported");
    if (has_prefix(name, "__cxa_allocate_exception") || strstr(name, "__throw_") != NULL)
        return cli_format("throwing an exception is not supported");
    char *plain = cli_demangle(has_prefix(name, renamed) ? name + strlen(renamed) : name);
    char *text = cli_format("%s is not defined, or not supported", plain);
    free(plain);
    return text;
}

const model_resolver_t model_imports = {address_of, spelling_of};
