/* From a pc to the lines of source that it stands for. */
#include "runtime/debuginfo/debug.h"

#include <dwarf.h>
#include <string.h>

static const model_place_t unknown = {.file = "?", .function = "?"};

static bool ends_with(const char *text, const char *suffix)
{
    size_t length = strlen(text);

    return length >= strlen(suffix) && strcmp(text + length - strlen(suffix), suffix) == 0;
}

static bool in_atomic_layer(const model_place_t *place)
{
    static const char *const files[] = {
        "/c11.h",           "/model.h",           "/plsync/atomic.h", "/plsync/wait.h",
        "/impl/dispatch.h", "/impl/operations.h", "/os/model.c",
    };

    if (strstr(place->file, "/c++/") != NULL || ends_with(place->file, "/compile/cxx_library.cpp"))
        return true;
    if (strncmp(place->function, "pls_", strlen("pls_")) != 0)
        return false;
    for (size_t i = 0; i < CLI_COUNT(files); i++)
        if (ends_with(place->file, files[i]))
            return true;
    return false;
}

/* Undoes libdw's joining of a relative path to the compiler's directory. */
static const char *as_given(Dwarf_Die *unit, const char *path)
{
    Dwarf_Attribute attribute;
    const char *directory = dwarf_formstring(dwarf_attr(unit, DW_AT_comp_dir, &attribute));
    size_t length = directory == NULL ? 0 : strlen(directory);

    if (path == NULL)
        return unknown.file;
    if (length > 1 && strncmp(path, directory, length) == 0 && path[length] == '/')
        return path + length + 1;
    return path;
}

static model_place_t innermost_place(model_scopes_t *scopes)
{
    Dwarf_Line *line = dwarf_getsrc_die(&scopes->dies[0], scopes->address);
    model_place_t place = unknown;
    int number = 0;
    int column = 0;

    if (line != NULL && dwarf_lineno(line, &number) == 0 && dwarf_linecol(line, &column) == 0) {
        place.file = as_given(&scopes->dies[0], dwarf_linesrc(line, NULL, NULL));
        place.line = (unsigned)number;
        place.column = (unsigned)column;
    }
    return place;
}

static model_place_t call_place(Dwarf_Die *unit, Dwarf_Die *inlined)
{
    model_place_t place = unknown;
    Dwarf_Files *files = NULL;

    if (dwarf_getsrcfiles(unit, &files, NULL) == 0)
        place.file = as_given(
            unit, dwarf_filesrc(files, model_die_number(inlined, DW_AT_call_file), NULL, NULL));
    place.line = (unsigned)model_die_number(inlined, DW_AT_call_line);
    place.column = (unsigned)model_die_number(inlined, DW_AT_call_column);
    return place;
}

/* Stores the pc's places outside the atomic layer, and its outermost place in `*outermost`. */
static size_t expand(uintptr_t pc, model_place_t *places, size_t capacity, model_place_t *outermost)
{
    model_scopes_t scopes;
    size_t count = 0;

    model_find_scopes(pc, &scopes);
    if (scopes.count == 0)
        return 0;
    model_place_t place = innermost_place(&scopes);
    for (size_t i = scopes.count - 1; i > 0 && count < capacity; i--) {
        Dwarf_Die *scope = &scopes.dies[i];
        if (dwarf_tag(scope) != DW_TAG_inlined_subroutine && dwarf_tag(scope) != DW_TAG_subprogram)
            continue;
        const char *name = model_die_name(scope);
        place.function = name != NULL ? name : unknown.function;
        *outermost = place;
        if (!in_atomic_layer(&place))
            places[count++] = place;
        place = call_place(&scopes.dies[0], scope);
    }
    return count;
}

model_place_t model_place(uintptr_t pc)
{
    model_place_t place = unknown;
    model_place_t outermost = unknown;

    return expand(pc, &place, 1, &outermost) > 0 ? place : outermost;
}

size_t model_backtrace(unsigned thread, model_place_t *places, size_t capacity)
{
    model_frame_t frame = model_first_frame(model_thread(thread));
    model_place_t outermost = unknown;
    size_t count = 0;

    do
        count += expand(frame.pc, places + count, capacity - count, &outermost);
    while (count < capacity && model_next_frame(&frame));
    if (count == 0 && capacity > 0)
        places[count++] = outermost;
    return count;
}
