#include "runtime/debuginfo/names.h"

#include "runtime/debuginfo/variables.h"

#include <dwarf.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum {
    MAX_DIMENSIONS = 8,
    MAX_TYPED_SITES = 64,
    MAX_POINTERS_TRIED = 64, /* In one array. */
};

typedef struct {
    char *text;
    size_t capacity;
    uintptr_t address;
    size_t size;
    size_t offset;         /* Of `address` in the object named so far. */
    const char *separator; /* What comes before the next member. */
} name_t;

/* What the blocks from one call of malloc hold, once some pointer to one has shown it. */
typedef struct {
    uintptr_t pc;
    uintptr_t start;
    Dwarf_Die type;
} typed_site_t;

static typed_site_t sites[MAX_TYPED_SITES];
static size_t site_count;

void model_names_forget(void)
{
    site_count = 0;
}

static CLI_PRINTF(2, 3) void append(name_t *name, const char *format, ...)
{
    size_t length = strlen(name->text);
    va_list arguments;

    va_start(arguments, format);
    (void)vsnprintf(name->text + length, name->capacity - length, format, arguments);
    va_end(arguments);
}

static void descend(name_t *name, Dwarf_Die *type);

static bool is_aggregate(Dwarf_Die *type)
{
    return dwarf_tag(type) == DW_TAG_structure_type || dwarf_tag(type) == DW_TAG_union_type ||
           dwarf_tag(type) == DW_TAG_class_type;
}

/* Whether the bytes to be named lie within `size` bytes from `start`; 0 stands for no bound. */
static bool fits(const name_t *name, size_t start, size_t size)
{
    size_t end = name->offset + (name->size > 0 ? name->size : 1);

    return name->offset >= start && (size == 0 || end <= start + size);
}

/* Whether to name the whole of an object. A word's name is better for having its member's. */
static bool is_whole(const name_t *name, size_t size)
{
    return name->offset == 0 &&
           (name->size == 0 || (name->size == size && size > sizeof(uint64_t)));
}

static bool add_index(name_t *name, size_t stride)
{
    if (stride == 0 || name->offset % stride + name->size > stride)
        return false;
    append(name, "[%zu]", name->offset / stride);
    name->offset %= stride;
    name->separator = ".";
    return true;
}

static void descend_array(name_t *name, Dwarf_Die *array)
{
    size_t lengths[MAX_DIMENSIONS];
    size_t dimensions = 0;
    Dwarf_Die element;
    Dwarf_Die range;

    if (!model_type_of(array, &element))
        return;
    for (int end = dwarf_child(array, &range); end == 0 && dimensions < MAX_DIMENSIONS;
         end = dwarf_siblingof(&range, &range))
        lengths[dimensions++] = dwarf_hasattr(&range, DW_AT_count)
                                    ? model_die_number(&range, DW_AT_count)
                                    : model_die_number(&range, DW_AT_upper_bound) + 1;
    for (size_t i = 0; i < dimensions; i++) {
        size_t stride = model_type_size(&element);
        for (size_t inner = i + 1; inner < dimensions; inner++)
            stride *= lengths[inner];
        if (!add_index(name, stride))
            return;
    }
    descend(name, &element);
}

/* The inside of an atomic wrapper or of a libc type would tell a reader nothing. */
static bool is_private(const char *member)
{
    return member[0] == '_' || strcmp(member, "pls_impl_value") == 0;
}

static void descend_members(name_t *name, Dwarf_Die *aggregate)
{
    Dwarf_Die member;
    Dwarf_Die type;

    for (int end = dwarf_child(aggregate, &member); end == 0;
         end = dwarf_siblingof(&member, &member)) {
        size_t start = model_die_number(&member, DW_AT_data_member_location);
        if (dwarf_tag(&member) != DW_TAG_member || !model_type_of(&member, &type) ||
            !fits(name, start, model_type_size(&type)))
            continue;
        const char *field = model_die_name(&member);
        if (field != NULL && is_private(field))
            return;
        if (field != NULL) {
            append(name, "%s%s", name->separator, field);
            name->separator = ".";
        }
        name->offset -= start;
        descend(name, &type);
        return;
    }
}

static void descend(name_t *name, Dwarf_Die *type)
{
    bool is_array = dwarf_tag(type) == DW_TAG_array_type;

    /* A pointer to the start of an array is nearly always meant for its first element. */
    if (is_whole(name, model_type_size(type)) && !(is_array && name->size == 0))
        return;
    if (is_array)
        descend_array(name, type);
    else if (is_aggregate(type))
        descend_members(name, type);
}

static bool name_if_inside(model_variable_t *variable, void *context)
{
    name_t *name = context;

    if (name->address - variable->address >= model_type_size(&variable->type))
        return false;
    append(name, "%s", variable->name);
    name->offset = name->address - variable->address;
    descend(name, &variable->type);
    return true;
}

/* Looks in an object for a typed pointer to the site's block. */
static bool find_pointer(typed_site_t *site, Dwarf_Die *type, uintptr_t address)
{
    Dwarf_Die part;
    Dwarf_Die member;

    if (dwarf_tag(type) == DW_TAG_pointer_type)
        return model_region_of_range(address, sizeof address) != MODEL_NOWHERE &&
               model_peek(address, sizeof address) == site->start &&
               model_type_of(type, &site->type) && model_type_size(&site->type) > 0;
    if (dwarf_tag(type) == DW_TAG_array_type && model_type_of(type, &part)) {
        size_t stride = model_type_size(&part);
        for (size_t i = 0; i < MAX_POINTERS_TRIED && i * stride < model_type_size(type); i++)
            if (find_pointer(site, &part, address + i * stride))
                return true;
    } else if (is_aggregate(type)) {
        for (int end = dwarf_child(type, &member); end == 0;
             end = dwarf_siblingof(&member, &member))
            if (dwarf_tag(&member) == DW_TAG_member && model_type_of(&member, &part) &&
                find_pointer(site, &part,
                             address + model_die_number(&member, DW_AT_data_member_location)))
                return true;
    }
    return false;
}

static bool points_to_block(model_variable_t *variable, void *site)
{
    return find_pointer(site, &variable->type, variable->address);
}

static Dwarf_Die *block_type(const model_block_t *block, unsigned owner)
{
    for (size_t i = 0; i < site_count; i++)
        if (sites[i].pc == block->pc)
            return &sites[i].type;
    if (site_count == MAX_TYPED_SITES)
        return NULL;

    typed_site_t *site = &sites[site_count];
    *site = (typed_site_t){.pc = block->pc, .start = block->start};
    bool found = model_visit_statics(owner, points_to_block, site);
    for (unsigned thread = 0; !found && thread < model_space.max_threads; thread++)
        found = model_visit_locals(thread, points_to_block, site);
    return found ? &sites[site_count++].type : NULL;
}

static bool ends_in_flexible_array(Dwarf_Die *type)
{
    Dwarf_Die member;
    Dwarf_Die last;
    bool flexible = false;

    for (int end = dwarf_child(type, &member); end == 0; end = dwarf_siblingof(&member, &member))
        if (dwarf_tag(&member) == DW_TAG_member && model_type_of(&member, &last))
            flexible = model_type_size(&last) == 0;
    return flexible;
}

static bool holds_one(const model_block_t *block, Dwarf_Die *type)
{
    return block->size < 2 * model_type_size(type) || ends_in_flexible_array(type);
}

static bool name_block(name_t *name, unsigned owner)
{
    size_t index = 0;
    const model_block_t *block = model_find_block(name->address, &index);

    if (block == NULL)
        return false;
    append(name, "heap%u.%zu", owner, index + 1);
    name->offset = name->address - block->start;
    name->separator = "->";

    Dwarf_Die *type = is_whole(name, block->size) ? NULL : block_type(block, owner);
    if (type != NULL && (holds_one(block, type) || add_index(name, model_type_size(type))))
        descend(name, type);
    return true;
}

static void name_private(name_t *name, unsigned owner)
{
    uintptr_t top = model_slot(owner) + SPACE_STACK_TOP;

    append(name, "T%u:", owner);
    if (name->address == top + offsetof(model_locals_t, error_number))
        append(name, "errno");
    else if (name->address >= top && !model_visit_statics(owner, name_if_inside, name))
        append(name, "tls+%" PRIuPTR, name->address - top);
    else if (name->address < top && !model_visit_locals(owner, name_if_inside, name))
        append(name, "stack-%" PRIuPTR, top - name->address);
}

bool model_name(uintptr_t address, size_t size, char *text, size_t capacity)
{
    name_t name = {text, capacity, address, size, .separator = "."};
    unsigned owner = 0;
    model_region_t region = model_region(address, &owner);
    bool known = region != MODEL_NOWHERE;

    if (capacity == 0)
        return known;
    text[0] = '\0';
    if (region == MODEL_HEAP)
        known = name_block(&name, owner);
    else if (region == MODEL_STACK || region == MODEL_THREAD_LOCAL)
        name_private(&name, owner);
    else if (known && !model_visit_statics(0, name_if_inside, &name))
        append(&name, "static+%" PRIuPTR, address - model_space.base);
    if (!known)
        append(&name, "0x%" PRIxPTR, address);
    else if (name.offset > 0)
        append(&name, "+%zu", name.offset);
    return known;
}
