#include "runtime/image.h"

#include "runtime/host.h"
#include "support/cli.h"

#include <errno.h>
#include <fcntl.h>
#include <gelf.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum {
    MAX_TLS_ALIGNMENT = SPACE_TLS - SPACE_STACK_TOP,
    MISSING_BYTES = 256 /* For each missing import, which may be a variable. */
};

typedef void constructor_t(void);
typedef int main_t(int, char **, char **);

static struct image {
    Elf *elf;
    const model_resolver_t *resolver;
    uintptr_t data_end; /* Globals from here on start as zero. */
    void *data;         /* The first values of the others. */
    GElf_Phdr tls;
    constructor_t **constructors;
    size_t constructor_count;
    main_t *main;
    constructor_t *at_exit;
    cli_strings missing, spellings;
} image;

static char *load_segment(const GElf_Phdr *segment)
{
    uintptr_t start = model_image_base() + segment->p_vaddr;

    if (segment->p_vaddr + segment->p_memsz > SPACE_SLOT - SPACE_IMAGE)
        return cli_format("unsupported: more than %d MiB of code and global variables",
                          SPACE_SLOT / SPACE_MEBIBYTE - 1);
    memcpy(model_pointer(start), elf_rawfile(image.elf, NULL) + segment->p_offset,
           segment->p_filesz);
    if ((segment->p_flags & PF_W) != 0 && model_space.globals == 0)
        model_space.globals = start;
    image.data_end = start + segment->p_filesz;
    model_space.image_end = start + segment->p_memsz;
    return NULL;
}

static char *load_segments(void)
{
    GElf_Phdr segment;
    char *error = NULL;

    for (int i = 0; error == NULL && gelf_getphdr(image.elf, i, &segment) != NULL; i++) {
        if (segment.p_type == PT_LOAD)
            error = load_segment(&segment);
        else if (segment.p_type == PT_TLS)
            image.tls = segment;
    }
    model_space.tls_size = (image.tls.p_memsz + sizeof(uint64_t) - 1) & -sizeof(uint64_t);
    if (error == NULL &&
        (image.tls.p_memsz > SPACE_MEBIBYTE || image.tls.p_align > MAX_TLS_ALIGNMENT))
        error = cli_format("unsupported: thread-local data of more than 1 MiB, or aligned to "
                           "more than %d bytes",
                           MAX_TLS_ALIGNMENT);
    return error;
}

static uintptr_t address_of_missing(const char *name)
{
    size_t index = 0;

    while (index < image.missing.count && strcmp(image.missing.items[index], name) != 0)
        index++;
    if (index == image.missing.count) {
        char *spelling = image.resolver->spelling(name);
        cli_strings_add(&image.missing, name);
        cli_strings_add(&image.spellings, spelling);
        free(spelling);
    }
    return model_slot(0) + index * MISSING_BYTES % SPACE_MISSING_END;
}

const char *model_image_missing_at(uintptr_t address)
{
    uintptr_t index = (address - model_slot(0)) / MISSING_BYTES;

    return index < image.spellings.count ? image.spellings.items[index] : NULL;
}

static uintptr_t resolve(Elf_Scn *table, size_t index)
{
    GElf_Shdr header;
    GElf_Sym symbol;

    if (index == STN_UNDEF || gelf_getshdr(table, &header) == NULL ||
        gelf_getsym(elf_getdata(table, NULL), (int)index, &symbol) == NULL)
        return 0;
    if (symbol.st_shndx != SHN_UNDEF)
        return symbol.st_value + (GELF_ST_TYPE(symbol.st_info) == STT_TLS ? 0 : model_image_base());

    const char *name = elf_strptr(image.elf, header.sh_link, symbol.st_name);
    uintptr_t address = image.resolver->address(name);
    return address != 0 || GELF_ST_BIND(symbol.st_info) == STB_WEAK ? address
                                                                    : address_of_missing(name);
}

static void relocate(const GElf_Rela *entry, Elf_Scn *symbols, cli_strings *missing)
{
    uintptr_t value = (uintptr_t)entry->r_addend;

    switch (GELF_R_TYPE(entry->r_info)) {
    case 0:
    case HOST_RELOCATE_TLS_MODULE:
        return;
    case HOST_RELOCATE_RELATIVE:
        value += model_image_base();
        break;
    case HOST_RELOCATE_ABSOLUTE:
    case HOST_RELOCATE_DATA:
    case HOST_RELOCATE_CALL:
    case HOST_RELOCATE_TLS_OFFSET:
        value += resolve(symbols, GELF_R_SYM(entry->r_info));
        break;
    default:
        cli_strings_addf(missing, "a relocation of type %u", (unsigned)GELF_R_TYPE(entry->r_info));
        return;
    }
    memcpy(model_pointer(model_image_base() + entry->r_offset), &value, sizeof value);
}

static char *link_sections(void)
{
    cli_strings missing = {0};
    GElf_Shdr header;
    GElf_Rela entry;
    char *error = NULL;

    for (Elf_Scn *section = elf_nextscn(image.elf, NULL); gelf_getshdr(section, &header) != NULL;
         section = elf_nextscn(image.elf, section)) {
        if (header.sh_type == SHT_RELA) {
            for (int i = 0; gelf_getrela(elf_getdata(section, NULL), i, &entry) != NULL; i++)
                relocate(&entry, elf_getscn(image.elf, header.sh_link), &missing);
        } else if (header.sh_type == SHT_INIT_ARRAY) {
            image.constructors = model_pointer(model_image_base() + header.sh_addr);
            image.constructor_count = header.sh_size / sizeof *image.constructors;
        } else if (header.sh_type == SHT_FINI_ARRAY) {
            cli_strings_add(&missing, "a destructor function");
        }
    }
    if (missing.count > 0) {
        char *names = cli_strings_join(&missing, ", ", " and ");
        error = cli_format("unsupported: the program uses %s", names);
        free(names);
    }
    cli_strings_free(&missing);
    return error;
}

static char *read_object(const char *path)
{
    GElf_Ehdr header;
    int file = open(path, O_RDONLY | O_CLOEXEC);

    if (file < 0)
        return cli_format("cannot read the compiled program: %s", strerror(errno));
    (void)elf_version(EV_CURRENT);
    image.elf = elf_begin(file, ELF_C_READ, NULL);
    bool whole = elf_rawfile(image.elf, NULL) != NULL;
    (void)close(file);
    if (!whole || gelf_getehdr(image.elf, &header) == NULL || header.e_machine != HOST_MACHINE ||
        gelf_getclass(image.elf) != ELFCLASS64)
        return cli_format("$CC does not compile for this machine");
    return NULL;
}

/* Makes the code executable, and remembers the globals' first values. */
static char *seal(void)
{
    uintptr_t entry = model_symbol("main");
    uintptr_t constant_end = model_space.globals & -(uintptr_t)sysconf(_SC_PAGESIZE);
    size_t data_size = image.data_end - model_space.globals;

    if (entry == 0)
        return cli_format("the program has no main()");
    memcpy(&image.main, &entry, sizeof image.main);
    entry = model_symbol("pls_impl_model_at_exit");
    memcpy(&image.at_exit, &entry, sizeof image.at_exit);
    if (mprotect(model_pointer(model_space.base), constant_end - model_space.base,
                 PROT_READ | PROT_EXEC) != 0)
        return cli_format("cannot make the program executable: %s", strerror(errno));
    __builtin___clear_cache(model_pointer(model_space.base), model_pointer(constant_end));
    image.data = cli_alloc(data_size, 1);
    memcpy(image.data, model_pointer(model_space.globals), data_size);
    return NULL;
}

bool model_image_open(const char *path, const model_resolver_t *resolver, char **error)
{
    image.resolver = resolver;
    *error = read_object(path);
    if (*error == NULL)
        *error = load_segments();
    if (*error == NULL)
        *error = link_sections();
    if (*error == NULL)
        *error = seal();
    return *error == NULL;
}

bool model_image_lacks(const char *prefix)
{
    for (size_t i = 0; i < image.missing.count; i++)
        if (strncmp(image.missing.items[i], prefix, strlen(prefix)) == 0)
            return true;
    return false;
}

void model_image_close(void)
{
    (void)elf_end(image.elf);
    free(image.data);
    cli_strings_free(&image.missing);
    cli_strings_free(&image.spellings);
    image = (struct image){0};
}

void model_image_reset(void)
{
    memcpy(model_pointer(model_space.globals), image.data, image.data_end - model_space.globals);
    model_clear(image.data_end, model_space.image_end);
}

void model_image_reset_tls(unsigned thread)
{
    uintptr_t tls = model_slot(thread) + SPACE_TLS;

    memcpy(model_pointer(tls), model_pointer(model_image_base() + image.tls.p_vaddr),
           image.tls.p_filesz);
    model_clear(tls + image.tls.p_filesz, tls + model_space.tls_size);
}

int model_image_run(void)
{
    char **arguments = model_constants()->arguments;

    for (size_t i = 0; i < image.constructor_count; i++)
        image.constructors[i]();
    int status = image.main(1, arguments, arguments + 1);
    if (image.at_exit != NULL)
        image.at_exit();
    return status;
}

uintptr_t model_code_start(void)
{
    return model_space.base;
}

uintptr_t model_symbol(const char *name)
{
    GElf_Shdr header;
    GElf_Sym symbol;

    for (Elf_Scn *section = elf_nextscn(image.elf, NULL); gelf_getshdr(section, &header) != NULL;
         section = elf_nextscn(image.elf, section)) {
        if (header.sh_type != SHT_SYMTAB)
            continue;
        for (int i = 0; gelf_getsym(elf_getdata(section, NULL), i, &symbol) != NULL; i++) {
            int type = GELF_ST_TYPE(symbol.st_info);
            if ((type == STT_OBJECT || type == STT_FUNC) && symbol.st_shndx != SHN_UNDEF &&
                strcmp(elf_strptr(image.elf, header.sh_link, symbol.st_name), name) == 0)
                return model_image_base() + symbol.st_value;
        }
    }
    return 0;
}
