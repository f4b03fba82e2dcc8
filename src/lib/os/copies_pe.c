/* Finds the first copy of the library in a Windows process, by a section that each copy carries. */
#define PSAPI_VERSION 2
#include <windows.h>

#include <psapi.h>
#include <string.h>

#include "../process.h"
#include "os.h"

struct sign {
    uint32_t layout;
    struct pls_impl_process *table; /* The one that this copy uses. Null until it has chosen. */
};

__attribute__((used, section(".plsync"))) static struct sign own_sign = {TABLE_LAYOUT, NULL};

static struct pls_impl_process *table_of(HMODULE module)
{
    const char *base = (const char *)module;
    const IMAGE_DOS_HEADER *stub = (const void *)base;
    const IMAGE_NT_HEADERS *headers = (const void *)(base + stub->e_lfanew);
    const IMAGE_SECTION_HEADER *sections = IMAGE_FIRST_SECTION(headers);
    for (unsigned i = 0; i < headers->FileHeader.NumberOfSections; i++) {
        const struct sign *sign = (const void *)(base + sections[i].VirtualAddress);
        if (memcmp(sections[i].Name, ".plsync", 8) == 0 && sign->layout == own_sign.layout)
            return sign->table;
    }
    return NULL;
}

static struct pls_impl_process *find_and_pin_table(void)
{
    static HMODULE modules[4096];
    DWORD bytes = 0;
    if (!EnumProcessModules(GetCurrentProcess(), modules, sizeof modules, &bytes))
        bytes = 0;
    for (size_t i = 0; i < min(bytes, sizeof modules) / sizeof(HMODULE); i++) {
        struct pls_impl_process *table = table_of(modules[i]);
        if (table == NULL)
            continue;
        GetModuleHandleExA(GET_MODULE_HANDLE_EX_FLAG_PIN | GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS,
                           (const char *)table, &modules[i]);
        return table;
    }
    return &pls_impl_own_table;
}

/* Windows lists modules in no fixed order, but starts them one at a time. */
struct pls_impl_process *pls_impl_os_first_table(void)
{
    own_sign.table = find_and_pin_table();
    return own_sign.table;
}
