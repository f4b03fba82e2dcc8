#include "run/profile/variables.h"

#include "run/profile/symbols.h"
#include "support/cli.h"
#include "support/demangle.h"

#include <dwarf.h>
#include <stdlib.h>
#include <string.h>

bool profile_same_variable(record_place_t one, record_place_t other)
{
    return profile_symbol_at(one, &one) && profile_symbol_at(other, &other) && one == other;
}

static bool type_of(Dwarf_Die *die, Dwarf_Die *type)
{
    Dwarf_Attribute attribute;
    return dwarf_formref_die(dwarf_attr_integrate(die, DW_AT_type, &attribute), type) &&
           dwarf_peel_type(type, type) == 0;
}

static Dwarf_Word size_of(Dwarf_Die *type)
{
    Dwarf_Word size = 0;
    return dwarf_aggregate_size(type, &size) == 0 ? size : 0;
}

/* Notes the offset of each static variable's DIE, under its address. */
static void index_scope(Dwarf_Die *scope, json_t *index)
{
    Dwarf_Die die;
    for (int end = dwarf_child(scope, &die); end == 0; end = dwarf_siblingof(&die, &die)) {
        int tag = dwarf_tag(&die);
        Dwarf_Attribute location, indirect;
        Dwarf_Op *steps = NULL;
        size_t length = 0;
        if (tag == DW_TAG_namespace || tag == DW_TAG_subprogram || tag == DW_TAG_lexical_block)
            index_scope(&die, index);
        if (tag != DW_TAG_variable || !dwarf_attr(&die, DW_AT_location, &location) ||
            dwarf_getlocation(&location, &steps, &length) != 0 || length != 1)
            continue;
        Dwarf_Addr address = steps->atom == DW_OP_addr ? steps->number : 0;
        if (steps->atom == DW_OP_addrx && dwarf_getlocation_attr(&location, steps, &indirect) == 0)
            dwarf_formaddr(&indirect, &address);
        if (address)
            json_object_setn_new_nocheck(index, (const char *)&address, sizeof address,
                                         json_integer((json_int_t)dwarf_dieoffset(&die)));
    }
}

static bool find_type(record_place_t start, Dwarf_Die *type)
{
    static json_t *indexes[RECORD_MODULES];
    json_t **index = &indexes[(start >> RECORD_OFFSET_BITS) % RECORD_MODULES];
    Dwarf_Addr address = 0, bias = 0;
    Dwfl_Module *module = profile_module(start, &address);
    Dwarf *dwarf = dwfl_module_getdwarf(module, &bias);
    if (dwarf && !*index) {
        *index = json_object();
        for (Dwarf_Die *unit = NULL; (unit = dwfl_module_nextcu(module, unit, &bias));)
            index_scope(unit, *index);
    }
    address -= bias;
    json_t *offset = json_object_getn(*index, (const char *)&address, sizeof address);
    return offset && dwarf_offdie(dwarf, (Dwarf_Off)json_integer_value(offset), type) &&
           type_of(type, type);
}

static bool find_member(Dwarf_Die *type, Dwarf_Word *offset, const char **name)
{
    Dwarf_Die member, inner;
    for (int end = dwarf_child(type, &member); end == 0; end = dwarf_siblingof(&member, &member)) {
        Dwarf_Attribute attribute;
        Dwarf_Word start = 0;
        if (dwarf_formudata(dwarf_attr(&member, DW_AT_data_member_location, &attribute), &start) ==
                0 &&
            type_of(&member, &inner) && *offset - start < size_of(&inner)) {
            *name = dwarf_diename(&member);
            *offset -= start;
            *type = inner;
            return true;
        }
    }
    return false;
}

/* Members whose names are reserved belong to the C or C++ library, and are left out. */
static void describe_part(FILE *out, Dwarf_Die *type, Dwarf_Word offset)
{
    for (const char *name = NULL;;) {
        Dwarf_Word stride =
            dwarf_tag(type) == DW_TAG_array_type && type_of(type, type) ? size_of(type) : 0;
        if (stride > 0) {
            offset %= stride;
            fputs("[]", out);
        } else if (!find_member(type, &offset, &name)) {
            return;
        } else if (name && name[0] != '_') {
            fprintf(out, ".%s", name);
        }
    }
}

char *profile_variable_name(record_place_t place, bool is_array)
{
    record_place_t start = 0;
    const char *symbol = profile_symbol_at(place, &start);
    char *name = NULL;
    size_t length = 0;
    FILE *out = symbol ? open_memstream(&name, &length) : NULL;
    if (!out)
        return NULL;
    char *variable = cli_demangle(symbol);
    Dwarf_Die type;
    fputs(variable, out);
    if (find_type(start, &type))
        describe_part(out, &type, place - start);
    else if (is_array)
        fputs("[]", out);
    else if (place != start)
        fprintf(out, "+%llu", (unsigned long long)(place - start));
    fclose(out);
    free(variable);
    return name;
}
