#include "runtime/debuginfo/variables.h"

#include "runtime/image.h"

#include <dwarf.h>

typedef struct {
    model_visitor_t *visit;
    void *context;
    unsigned thread;
    model_frame_t frame;
    uintptr_t frame_base;
    Dwarf_Addr pc;
} search_t;

bool model_type_of(Dwarf_Die *die, Dwarf_Die *type)
{
    Dwarf_Attribute attribute;

    return dwarf_formref_die(dwarf_attr_integrate(die, DW_AT_type, &attribute), type) != NULL &&
           dwarf_peel_type(type, type) == 0;
}

size_t model_type_size(Dwarf_Die *type)
{
    Dwarf_Word size = 0;

    return dwarf_aggregate_size(type, &size) == 0 ? size : 0;
}

/* The length of the expression that an attribute gives at the search's pc, or 0. */
static size_t expression(const search_t *search, Dwarf_Die *die, unsigned name, Dwarf_Op **steps)
{
    Dwarf_Attribute attribute;
    size_t length = 0;

    if (dwarf_attr(die, name, &attribute) == NULL ||
        dwarf_getlocation_addr(&attribute, search->pc, steps, &length, 1) != 1)
        return 0;
    return length;
}

static uintptr_t static_address(const search_t *search, Dwarf_Die *die)
{
    Dwarf_Op *steps = NULL;
    size_t length = expression(search, die, DW_AT_location, &steps);

    if (length == 1 && steps[0].atom == DW_OP_addr)
        return model_image_base() + steps[0].number;
    if (length == 2 &&
        (steps[1].atom == DW_OP_GNU_push_tls_address || steps[1].atom == DW_OP_form_tls_address))
        return model_slot(search->thread) + SPACE_TLS + steps[0].number;
    return 0;
}

static uintptr_t frame_address(const search_t *search, Dwarf_Die *die, unsigned name)
{
    Dwarf_Op *step = NULL;

    if (expression(search, die, name, &step) != 1)
        return 0;
    if (step->atom == DW_OP_fbreg)
        return search->frame_base + step->number;
    if (step->atom >= DW_OP_breg0 && step->atom <= DW_OP_breg31)
        return model_frame_register(&search->frame, step->atom - DW_OP_breg0) + step->number;
    if (name != DW_AT_frame_base)
        return 0;
    if (step->atom == DW_OP_call_frame_cfa)
        return model_frame_address(&search->frame);
    return model_frame_register(&search->frame, (uint64_t)step->atom - DW_OP_reg0);
}

static bool offer(const search_t *search, Dwarf_Die *die, uintptr_t address)
{
    model_variable_t variable = {.name = model_die_name(die), .address = address};

    return variable.name != NULL && model_region(address, NULL) != MODEL_NOWHERE &&
           model_type_of(die, &variable.type) && search->visit(&variable, search->context);
}

static bool visit_statics_in(const search_t *search, Dwarf_Die *scope)
{
    Dwarf_Die die;

    for (int end = dwarf_child(scope, &die); end == 0; end = dwarf_siblingof(&die, &die)) {
        int tag = dwarf_tag(&die);
        if (tag == DW_TAG_variable && offer(search, &die, static_address(search, &die)))
            return true;
        if ((tag == DW_TAG_subprogram || tag == DW_TAG_lexical_block || tag == DW_TAG_namespace) &&
            visit_statics_in(search, &die))
            return true;
    }
    return false;
}

bool model_visit_statics(unsigned thread, model_visitor_t *visit, void *context)
{
    search_t search = {.visit = visit, .context = context, .thread = thread};
    Dwarf_CU *cursor = NULL;
    Dwarf_Die unit;

    while (model_next_unit(&cursor, &unit))
        if (visit_statics_in(&search, &unit))
            return true;
    return false;
}

static bool visit_locals_in(const search_t *search, Dwarf_Die *scope)
{
    Dwarf_Die die;

    for (int end = dwarf_child(scope, &die); end == 0; end = dwarf_siblingof(&die, &die)) {
        int tag = dwarf_tag(&die);
        if ((tag == DW_TAG_variable || tag == DW_TAG_formal_parameter) &&
            offer(search, &die, frame_address(search, &die, DW_AT_location)))
            return true;
    }
    return false;
}

static bool visit_frame(search_t *search)
{
    model_scopes_t scopes;

    model_find_scopes(search->frame.pc, &scopes);
    if (scopes.count < 2)
        return false;
    search->pc = scopes.address;
    search->frame_base = frame_address(search, &scopes.dies[1], DW_AT_frame_base);
    for (size_t i = 1; i < scopes.count; i++)
        if (visit_locals_in(search, &scopes.dies[i]))
            return true;
    return false;
}

bool model_visit_locals(unsigned thread, model_visitor_t *visit, void *context)
{
    const model_thread_t *owner = model_thread(thread);
    search_t search = {.visit = visit, .context = context, .thread = thread};

    if (owner == NULL || owner->frame == 0)
        return false;
    search.frame = model_first_frame(owner);
    do {
        if (visit_frame(&search))
            return true;
    } while (model_next_frame(&search.frame));
    return false;
}
