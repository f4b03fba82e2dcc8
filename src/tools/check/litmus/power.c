/* POWER. All condition fields are taken for one. */
#include "check/litmus/decoder.h"

#include <string.h>

static operand_t power_register(const char *name)
{
    return whole(numbered(name, "r", 32));
}

/* Where an instruction adds a base, r0 stands for 0. */
static operand_t take_base(decoder_t *d)
{
    operand_t base = take_value(d);
    return base.reg == 0 ? constant(0) : base;
}

/* offset(base), offset,base or base,index. */
static operand_t take_address(decoder_t *d)
{
    operand_t first = take_base(d);
    bool has_parentheses = scan_accept(d->in, "(");
    operand_t second = has_parentheses ? take_base(d) : take_register(d);
    if (has_parentheses)
        scan_expect(d->in, ")");
    return emit_compute(d, whole(ADDRESS), first, ALU_ADD, second);
}

static bool decode_access(decoder_t *d)
{
    enum {
        SIGNED = 1 << 20
    };
    static const word_t directions[] = {{"l", IS_READ}, {"st", IS_WRITE}, {NULL, 0}};
    static const word_t sizes[] = {{"b", 1}, {"h", 2}, {"w", 4}, {"d", 8}, {NULL, 0}};
    static const word_t forms[] = {
        {"", 0},        {"x", 0},           {"z", 0},           {"zx", 0}, {"a", SIGNED},
        {"ax", SIGNED}, {"arx", EXCLUSIVE}, {"cx.", EXCLUSIVE}, {NULL, 0}};
    const char *rest = d->mnemonic;
    uint32_t is = 0, size = 0, form = 0;
    if (!word_take(directions, &rest, &is) || !word_take(sizes, &rest, &size) ||
        !word_find(forms, rest, &form))
        return false;
    op_t op = {is == IS_READ       ? OP_LOAD
               : form == EXCLUSIVE ? OP_STORE_CONDITIONAL
                                   : OP_STORE,
               .size = (uint8_t)size, .extends_sign = form == SIGNED, .read = form & EXCLUSIVE,
               .write = form & EXCLUSIVE};
    op.b = take_register(d);
    op.to = op.kind == OP_LOAD ? op.b : whole(SCRATCH);
    op.a = take_address(d);
    if (op.kind == OP_LOAD && form == EXCLUSIVE && d->in->kind == TOKEN_NUMBER)
        scan(d->in); /* A hint. */
    emit(d, op);
    if (op.kind == OP_STORE_CONDITIONAL)
        emit_compare(d, op.to, constant(0));
    return true;
}

static void skip_field(decoder_t *d)
{
    if (numbered(d->in->text, "cr", 8) != CONSTANT) {
        scan(d->in);
        scan_expect(d->in, ",");
    }
}

static bool decode_control(decoder_t *d)
{
    static const word_t fences[] = {{"sync", FENCE_FULL},      {"hwsync", FENCE_FULL},
                                    {"lwsync", FENCE_ACQ_REL}, {"eieio", FENCE_WW},
                                    {"isync", FENCE_FETCH},    {NULL, 0}};
    static const word_t branches[] = {
        {"beq", ALU_EQUAL},   {"bne", ALU_UNEQUAL},     {"blt", ALU_LESS}, {"bge", ALU_NOT_LESS},
        {"bgt", ALU_GREATER}, {"ble", ALU_NOT_GREATER}, {NULL, 0}};
    static const word_t comparisons[] = {{"cmpw", 4},   {"cmpwi", 4},  {"cmplw", 4},
                                         {"cmplwi", 4}, {"cmpd", 8},   {"cmpdi", 8},
                                         {"cmpld", 8},  {"cmpldi", 8}, {NULL, 0}};
    uint32_t meaning = 0;
    if (word_find(fences, d->mnemonic, &meaning)) {
        emit_fence(d, meaning);
    } else if (is_mnemonic(d, "b")) {
        emit_branch(d, constant(1));
    } else if (word_find(branches, d->mnemonic, &meaning)) {
        if (!scan_accept(d->in, "-"))
            scan_accept(d->in, "+");
        skip_field(d);
        emit_branch(d, emit_test(d, (alu_t)meaning));
    } else if (word_find(comparisons, d->mnemonic, &meaning)) {
        skip_field(d);
        operand_t left = take_register(d);
        left.size = (uint8_t)meaning;
        emit_compare(d, left, take_value(d));
        /* With both top bits flipped, a signed comparison gives the unsigned order. */
        for (int side = LEFT; side <= RIGHT && d->mnemonic[3] == 'l'; side++)
            emit_compute(d, whole(side), whole(side), ALU_XOR, constant(UINT64_C(1) << 63));
    } else {
        return is_mnemonic(d, "nop");
    }
    return true;
}

static bool decode_arithmetic(decoder_t *d)
{
    static const word_t operations[] = {{"li", ALU_SECOND},       {"mr", ALU_SECOND},
                                        {"extsw", ALU_SIGNED},    {"add", ALU_ADD},
                                        {"addi", ALU_ADD},        {"sub", ALU_SUBTRACT},
                                        {"subi", ALU_SUBTRACT},   {"subf", ALU_SUBTRACT},
                                        {"and", ALU_AND},         {"andi", ALU_AND},
                                        {"or", ALU_OR},           {"ori", ALU_OR},
                                        {"xor", ALU_XOR},         {"xori", ALU_XOR},
                                        {"mullw", ALU_MULTIPLY},  {"mulli", ALU_MULTIPLY},
                                        {"divw", ALU_DIVIDE},     {"slwi", ALU_SHIFT_LEFT},
                                        {"sldi", ALU_SHIFT_LEFT}, {"srdi", ALU_SHIFT_RIGHT},
                                        {"clrldi", ALU_AND},      {NULL, 0}};
    const char *rest = d->mnemonic;
    uint32_t alu = 0;
    if (!word_take(operations, &rest, &alu) || (*rest != '\0' && strcmp(rest, ".") != 0))
        return false;
    operand_t to = take_register(d), a = constant(0), b = constant(0);
    if (alu != ALU_SECOND)
        a = is_mnemonic(d, "addi") ? take_base(d) : take_register(d);
    if (alu == ALU_SIGNED)
        a.size = 4;
    else
        b = take_value(d);
    if (strncmp(d->mnemonic, "clrldi", strlen("clrldi")) == 0)
        b = constant(UINT64_MAX >> b.value % 64);
    bool swaps = strncmp(d->mnemonic, "subf", strlen("subf")) == 0;
    emit_compute(d, to, swaps ? b : a, (alu_t)alu, swaps ? a : b);
    if (*rest == '.')
        emit_compare(d, to, constant(0));
    return true;
}

static bool decode(decoder_t *d)
{
    return decode_control(d) || decode_access(d) || decode_arithmetic(d);
}

const architecture_t power_architecture = {"PPC", &power_model, power_register,
                                           "r",   decode,       STATUS_FOLLOWS_LOAD};
