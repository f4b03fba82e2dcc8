/* Finds the first copy of the library in an ELF process, by a note that each copy carries. */
#include <dlfcn.h>
#include <errno.h>
#include <link.h>
#include <string.h>

#include "../../../arch/elf_note.h"
#include "../process.h"
#include "os.h"

/* A program that lacks it has nothing to unload, and a static one is spared a linker warning. */
#pragma weak dlopen

/* Constant and free of addresses, so it can be read in a copy that is not yet relocated. */
__attribute__((used, visibility("hidden"))) const uint32_t pls_impl_own_layout = TABLE_LAYOUT;

PLS_IMPL_ELF_NOTE(pls_impl_own_layout, pls_impl_own_table);

struct search {
    struct pls_impl_process *table;
    const char *file;
};

static void *target_of(const int32_t *distance)
{
    return (void *)((uintptr_t)distance + (uintptr_t)(intptr_t)*distance);
}

static bool is_ours(const struct pls_impl_elf_note *note)
{
    return note->name_size == sizeof "plsync" && strcmp(note->name, "plsync") == 0 &&
           note->type == 1 && *(const uint32_t *)target_of(&note->first) == TABLE_LAYOUT;
}

static struct pls_impl_process *search_notes(uintptr_t at, uintptr_t end, uintptr_t alignment)
{
    const uintptr_t slack = alignment == 8 ? 7 : 3;
    while (at + sizeof(struct pls_impl_elf_note) <= end) {
        const struct pls_impl_elf_note *note = (const void *)at;
        if (is_ours(note))
            return target_of(&note->second);
        at = ((uintptr_t)note->name + note->name_size + slack) & ~slack;
        at = (at + note->description_size + slack) & ~slack;
    }
    return NULL;
}

static int search_object(struct dl_phdr_info *object, size_t size, void *context)
{
    (void)size;
    struct search *search = context;
    for (unsigned i = 0; i < object->dlpi_phnum && search->table == NULL; i++) {
        uintptr_t start = (uintptr_t)(object->dlpi_addr + object->dlpi_phdr[i].p_vaddr);
        if (object->dlpi_phdr[i].p_type == PT_NOTE)
            search->table = search_notes(start, start + object->dlpi_phdr[i].p_memsz,
                                         object->dlpi_phdr[i].p_align);
    }
    search->file = object->dlpi_name;
    return search->table != NULL;
}

/* Objects are listed in the order of loading, and the first is pinned, so all copies agree. */
struct pls_impl_process *pls_impl_os_first_table(void)
{
    struct search search = {0};
    dl_iterate_phdr(search_object, &search);
    if (search.table == NULL || search.table == &pls_impl_own_table)
        return &pls_impl_own_table;
    int saved_errno = errno;
    /* The program itself has no name here, and is never unloaded. */
    if (dlopen != NULL && search.file != NULL && search.file[0] != '\0')
        dlopen(search.file, RTLD_LAZY | RTLD_NOLOAD | RTLD_NODELETE);
    errno = saved_errno;
    return search.table;
}
