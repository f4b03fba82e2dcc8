#include "run/profile/symbols.h"

#include "run/profile/frames.h"
#include "support/cli.h"
#include "support/demangle.h"

#include <dwarf.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum {
    MOST_SCOPES = 64
};

typedef struct {
    Dwarf_Addr start, end;
    const char *name;
    int binding;
} symbol_t;

static struct module_file {
    Dwfl *session;
    Dwfl_Module *module;
    symbol_t *symbols; /* By address. libdw would search them all for each frame. */
    size_t symbol_count;
} files[RECORD_MODULES];

static json_t *known; /* The frames of places, and stacks by their numbers. */

static char *module_path(record_place_t place)
{
    return cli_format("%.*s", RECORD_PATH,
                      record->modules[(place >> RECORD_OFFSET_BITS) % RECORD_MODULES]);
}

/* Frames in the system's libraries are not shown, and unpacking glibc's debug file is slow. */
static int find_debug_file(Dwfl_Module *module, void **data, const char *name, Dwarf_Addr base,
                           const char *path, const char *link, GElf_Word checksum, char **found)
{
    if (profile_is_system_module(name))
        return -1;
    return dwfl_standard_find_debuginfo(module, data, name, base, path, link, checksum, found);
}

Dwfl_Module *profile_module(record_place_t place, Dwarf_Addr *address)
{
    static const Dwfl_Callbacks callbacks = {.find_debuginfo = find_debug_file};
    size_t number = (place >> RECORD_OFFSET_BITS) % RECORD_MODULES;
    *address = place & ((UINT64_C(1) << RECORD_OFFSET_BITS) - 1);
    if (!files[number].session && (files[number].session = dwfl_begin(&callbacks))) {
        /* A profile must not wait for the network. */
        unsetenv("DEBUGINFOD_URLS");
        char *path = module_path(place);
        struct stat status;
        if (stat(path, &status) == 0 && S_ISREG(status.st_mode))
            files[number].module = dwfl_report_elf(files[number].session, path, path, -1, 0, true);
        dwfl_report_end(files[number].session, NULL, NULL);
        free(path);
    }
    return files[number].module;
}

/* Of several names for one address, a global one comes last. */
static int compare_symbols(const void *one, const void *other)
{
    const symbol_t *a = one, *b = other;
    if (a->start != b->start)
        return a->start < b->start ? -1 : 1;
    int order = (a->binding == STB_GLOBAL) - (b->binding == STB_GLOBAL);
    return order != 0 ? order : strcmp(b->name, a->name);
}

static void sort_symbols(struct module_file *file)
{
    int count = dwfl_module_getsymtab(file->module);
    file->symbols = cli_alloc(count > 0 ? (size_t)count : 1, sizeof *file->symbols);
    for (int i = 0; i < count; i++) {
        GElf_Sym entry;
        GElf_Addr start = 0;
        const char *name =
            dwfl_module_getsym_info(file->module, i, &entry, &start, NULL, NULL, NULL);
        if (name && *name && entry.st_size > 0 && entry.st_shndx != SHN_UNDEF &&
            GELF_ST_TYPE(entry.st_info) != STT_TLS)
            file->symbols[file->symbol_count++] =
                (symbol_t){start, start + entry.st_size, name, GELF_ST_BIND(entry.st_info)};
    }
    qsort(file->symbols, file->symbol_count, sizeof *file->symbols, compare_symbols);
}

const char *profile_symbol_at(record_place_t place, record_place_t *start)
{
    Dwarf_Addr address = 0;
    struct module_file *file = &files[(place >> RECORD_OFFSET_BITS) % RECORD_MODULES];
    if (profile_module(place, &address) && !file->symbols)
        sort_symbols(file);
    size_t low = 0;
    for (size_t high = file->symbol_count; low < high;) {
        size_t middle = (low + high) / 2;
        if (file->symbols[middle].start <= address)
            low = middle + 1;
        else
            high = middle;
    }
    if (low == 0 || address >= file->symbols[low - 1].end)
        return NULL;
    *start = place - (address - file->symbols[low - 1].start);
    return file->symbols[low - 1].name;
}

static bool find_scope(Dwarf_Die *parent, Dwarf_Addr address, Dwarf_Die *found)
{
    Dwarf_Die child;
    for (int end = dwarf_child(parent, &child); end == 0; end = dwarf_siblingof(&child, &child)) {
        if (dwarf_haspc(&child, address) == 1) {
            *found = child;
            return true;
        }
        if (dwarf_tag(&child) == DW_TAG_namespace && find_scope(&child, address, found))
            return true;
    }
    return false;
}

/* Clang writes no index of the units' addresses. */
static Dwarf_Die *find_unit(Dwfl_Module *module, Dwarf_Addr address, Dwarf_Addr *bias)
{
    Dwarf_Die *unit = dwfl_module_addrdie(module, address, bias);
    if (unit && dwarf_haspc(unit, address - *bias) == 1)
        return unit;
    for (unit = NULL; (unit = dwfl_module_nextcu(module, unit, bias));)
        if (dwarf_haspc(unit, address - *bias) == 1)
            break;
    return unit;
}

static char *function_name(Dwarf_Die *die)
{
    Dwarf_Attribute attribute;
    const char *mangled =
        dwarf_formstring(dwarf_attr_integrate(die, DW_AT_linkage_name, &attribute));
    const char *plain = dwarf_formstring(dwarf_attr_integrate(die, DW_AT_name, &attribute));
    if (mangled && strncmp(mangled, "_Z", 2) == 0)
        return cli_demangle(mangled);
    return cli_format("%s", plain ? plain : "?");
}

static int number_of(Dwarf_Die *die, unsigned name)
{
    Dwarf_Attribute attribute;
    Dwarf_Word number = 0;
    return dwarf_formudata(dwarf_attr(die, name, &attribute), &number) == 0 ? (int)number : 0;
}

typedef struct {
    json_t *frames;
    const char *module;
    const char *file;
    int line;
} expansion_t;

/* Frees `function`. */
static void add_frame(expansion_t *expansion, char *function)
{
    json_array_append_new(expansion->frames,
                          json_pack("{so so si so}", "function", cli_json_string(function), "file",
                                    cli_json_string(expansion->file), "line", expansion->line,
                                    "module", cli_json_string(expansion->module)));
    free(function);
}

/* Adds the inlined calls, and returns the name of the function that they are in, or null. */
static char *add_inlined(expansion_t *expansion, Dwarf_Die *unit, Dwarf_Addr address)
{
    Dwarf_Die scopes[MOST_SCOPES] = {*unit};
    size_t count = 1;
    while (count < MOST_SCOPES && find_scope(&scopes[count - 1], address, &scopes[count]))
        count++;
    Dwarf_Line *line = dwarf_getsrc_die(unit, address);
    if (line && dwarf_lineno(line, &expansion->line) == 0)
        expansion->file = dwarf_linesrc(line, NULL, NULL);
    Dwarf_Files *names = NULL;
    while (--count > 0) {
        if (dwarf_tag(&scopes[count]) == DW_TAG_subprogram)
            return function_name(&scopes[count]);
        if (dwarf_tag(&scopes[count]) != DW_TAG_inlined_subroutine)
            continue;
        add_frame(expansion, function_name(&scopes[count]));
        expansion->line = number_of(&scopes[count], DW_AT_call_line);
        expansion->file =
            dwarf_getsrcfiles(unit, &names, NULL) == 0
                ? dwarf_filesrc(names, (size_t)number_of(&scopes[count], DW_AT_call_file), NULL,
                                NULL)
                : NULL;
    }
    return NULL;
}

/* A return address is that of the instruction after the call. */
static json_t *expand(record_place_t place)
{
    Dwarf_Addr address = 0, bias = 0;
    Dwfl_Module *module = profile_module(place, &address);
    char *path = module_path(place);
    expansion_t expansion = {.frames = json_array(), .module = path};
    Dwarf_Die *unit = module ? find_unit(module, address - 1, &bias) : NULL;
    char *function = unit ? add_inlined(&expansion, unit, address - 1 - bias) : NULL;

    record_place_t start = 0;
    const char *symbol = profile_symbol_at(place - 1, &start);
    /* A static C++ function has its full name only in its symbol. */
    if (symbol && (!function || strncmp(symbol, "_Z", 2) == 0)) {
        free(function);
        function = cli_demangle(symbol);
    }
    const char *slash = strrchr(path, '/');
    add_frame(&expansion, function ? function
                                   : cli_format("%s+0x%llx", slash ? slash + 1 : "?",
                                                (unsigned long long)address));
    free(path);
    return expansion.frames;
}

json_t *profile_stack(uint32_t number)
{
    char key[32];
    known = known ? known : json_object();
    snprintf(key, sizeof key, "stack %u", number);
    json_t *frames = json_object_get(known, key);
    if (frames)
        return frames;
    json_object_set_new(known, key, frames = json_array());
    const record_stack_t *stack = &record->stacks[number % RECORD_STACKS];
    for (uint32_t i = 0; i < stack->depth && i < RECORD_DEPTH; i++) {
        snprintf(key, sizeof key, "%llx", (unsigned long long)stack->frames[i]);
        if (!json_object_get(known, key))
            json_object_set_new(known, key, expand(stack->frames[i]));
        json_array_extend(frames, json_object_get(known, key));
    }
    return frames;
}

void profile_close_symbols(void)
{
    for (size_t i = 0; i < RECORD_MODULES; i++) {
        dwfl_end(files[i].session);
        free(files[i].symbols);
    }
    memset(files, 0, sizeof files);
    json_decref(known);
    known = NULL;
}
