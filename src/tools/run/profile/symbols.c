#include "run/profile/symbols.h"

#include "support/cli.h"
#include "support/demangle.h"

#include <dwarf.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum {
    MOST_SCOPES = 64
};

static struct {
    Dwfl *session;
    Dwfl_Module *module;
} files[RECORD_MODULES];

static json_t *known; /* The frames of places, and stacks by their numbers. */

static char *module_path(record_place_t place)
{
    return cli_format("%.*s", RECORD_PATH,
                      record->modules[(place >> RECORD_OFFSET_BITS) % RECORD_MODULES]);
}

Dwfl_Module *profile_module(record_place_t place, Dwarf_Addr *address)
{
    static const Dwfl_Callbacks callbacks = {.find_debuginfo = dwfl_standard_find_debuginfo};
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

    GElf_Off offset = 0;
    GElf_Sym entry;
    const char *symbol =
        module ? dwfl_module_addrinfo(module, address - 1, &offset, &entry, NULL, NULL, NULL)
               : NULL;
    /* A static C++ function has its full name only in its symbol. */
    if (symbol && offset < entry.st_size && (!function || strncmp(symbol, "_Z", 2) == 0)) {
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
    for (size_t i = 0; i < RECORD_MODULES; i++)
        dwfl_end(files[i].session);
    memset(files, 0, sizeof files);
    json_decref(known);
    known = NULL;
}
