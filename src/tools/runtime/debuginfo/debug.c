#include "runtime/debuginfo/debug.h"

#include "runtime/host.h"
#include "runtime/image.h"
#include "support/hash.h"

#include <dwarf.h>
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

static int file = -1;
static Dwarf *dwarf;
static Dwarf_CFI *unwinding;

void model_debug_open(const char *path)
{
    file = open(path, O_RDONLY | O_CLOEXEC);
}

void model_debug_close(void)
{
    if (unwinding != NULL)
        (void)dwarf_cfi_end(unwinding);
    (void)dwarf_end(dwarf);
    if (file >= 0)
        (void)close(file);
    file = -1;
    dwarf = NULL;
    unwinding = NULL;
}

bool model_next_unit(Dwarf_CU **cursor, Dwarf_Die *unit)
{
    if (dwarf == NULL && file >= 0) {
        dwarf = dwarf_begin(file, DWARF_C_READ);
        unwinding = dwarf_getcfi_elf(dwarf_getelf(dwarf));
    }
    return dwarf != NULL && dwarf_get_units(dwarf, *cursor, cursor, NULL, NULL, unit, NULL) == 0;
}

static bool find_child(Dwarf_Die *parent, Dwarf_Addr address, Dwarf_Die *child);

/* In C++ a function may lie inside these, though their own addresses do not say so. */
static bool is_container(Dwarf_Die *die)
{
    int tag = dwarf_tag(die);

    return tag == DW_TAG_namespace || tag == DW_TAG_structure_type || tag == DW_TAG_class_type ||
           tag == DW_TAG_subprogram || tag == DW_TAG_lexical_block;
}

static bool find_inside(Dwarf_Die *die, Dwarf_Addr address)
{
    Dwarf_Die inner;

    if (!find_child(die, address, &inner))
        return false;
    *die = inner;
    return true;
}

static bool find_child(Dwarf_Die *parent, Dwarf_Addr address, Dwarf_Die *child)
{
    for (int end = dwarf_child(parent, child); end == 0; end = dwarf_siblingof(child, child))
        if (dwarf_haspc(child, address) == 1 ||
            (is_container(child) && find_inside(child, address)))
            return true;
    return false;
}

void model_find_scopes(uintptr_t pc, model_scopes_t *scopes)
{
    Dwarf_Die *dies = scopes->dies;
    Dwarf_CU *cursor = NULL;

    scopes->address = pc - 1 - model_image_base();
    scopes->count = 0;
    while (scopes->count == 0 && model_next_unit(&cursor, &dies[0]))
        scopes->count = dwarf_haspc(&dies[0], scopes->address) == 1;
    while (scopes->count > 0 && scopes->count < MODEL_MAX_SCOPES &&
           find_child(&dies[scopes->count - 1], scopes->address, &dies[scopes->count]))
        scopes->count++;
}

model_frame_t model_first_frame(const model_thread_t *thread)
{
    return (model_frame_t){thread->event.pc, thread->frame, thread->stack};
}

bool model_next_frame(model_frame_t *frame)
{
    const size_t word = sizeof(uintptr_t);

    /* The subject may have overwritten its stack, so trust nothing in it. */
    if (model_region_of_range(frame->frame, 2 * word) != MODEL_STACK)
        return false;
    model_frame_t caller = {.pc = model_peek(frame->frame + word, word),
                            .frame = model_peek(frame->frame, word),
                            .stack = frame->frame + 2 * word};
    if (model_region(caller.pc, NULL) != MODEL_CONSTANT || caller.frame <= frame->frame)
        return false;
    *frame = caller;
    return true;
}

uint64_t model_call_site(unsigned thread)
{
    model_frame_t frame = model_first_frame(model_thread(thread));
    uint64_t hash = 0;

    do
        hash = hash_mix(hash, frame.pc);
    while (model_next_frame(&frame));
    return hash;
}

uintptr_t model_frame_register(const model_frame_t *frame, uint64_t number)
{
    if (number == HOST_DWARF_FRAME)
        return frame->frame;
    return number == HOST_DWARF_STACK ? frame->stack : 0;
}

uintptr_t model_frame_address(const model_frame_t *frame)
{
    Dwarf_Frame *rules = NULL;
    Dwarf_Op *rule = NULL;
    size_t length = 0;
    uintptr_t address = 0;

    if (unwinding != NULL &&
        dwarf_cfi_addrframe(unwinding, frame->pc - 1 - model_image_base(), &rules) == 0 &&
        dwarf_frame_cfa(rules, &rule, &length) == 0 && length == 1 && rule->atom == DW_OP_bregx)
        address = model_frame_register(frame, rule->number) + rule->number2;
    free(rules);
    return address;
}

const char *model_die_name(Dwarf_Die *die)
{
    Dwarf_Attribute attribute;

    return dwarf_formstring(dwarf_attr_integrate(die, DW_AT_name, &attribute));
}

uint64_t model_die_number(Dwarf_Die *die, unsigned name)
{
    Dwarf_Attribute attribute;
    Dwarf_Word number = 0;

    return dwarf_formudata(dwarf_attr(die, name, &attribute), &number) == 0 ? number : 0;
}
