/* AArch64, and the part of 32-bit Arm that is spelt alike. */
#include "check/litmus/decoder.h"
#include "check/models/axioms/propagation.h"

#include <string.h>

enum {
    LDAR = ACQUIRES | SPECIAL,
    STLR = RELEASES | SPECIAL,
    STACK_POINTER = 31,
};

static const word_t conditions[] = {{"eq", ALU_EQUAL},
                                    {"ne", ALU_UNEQUAL},
                                    {"lt", ALU_LESS},
                                    {"ge", ALU_NOT_LESS},
                                    {"gt", ALU_GREATER},
                                    {"le", ALU_NOT_GREATER},
                                    {"lo", ALU_BELOW},
                                    {"cc", ALU_BELOW},
                                    {"hs", ALU_NOT_BELOW},
                                    {"cs", ALU_NOT_BELOW},
                                    {"hi", ALU_ABOVE},
                                    {"ls", ALU_NOT_ABOVE},
                                    {NULL, 0}};

static operand_t aarch64_register(const char *name)
{
    if (strcmp(name, "wzr") == 0 || strcmp(name, "xzr") == 0)
        return (operand_t){ZERO, name[0] == 'w' ? 4 : 8, 0};
    if (strcmp(name, "sp") == 0)
        return whole(STACK_POINTER);
    return name[0] == 'w' ? (operand_t){numbered(name, "w", 31), 4, 0}
                          : whole(numbered(name, "x", 31));
}

static operand_t arm_register(const char *name)
{
    return (operand_t){numbered(name, "r", 15), 4, 0};
}

/* A value, with any extension or shift after it. */
static operand_t take_flexible(decoder_t *d)
{
    operand_t value = take_value(d);
    if (scan_accept(d->in, "sxtw"))
        value = emit_compute(d, whole(SCRATCH), (operand_t){value.reg, 4, value.value}, ALU_SIGNED,
                             constant(0));
    else if (scan_accept(d->in, "uxtw"))
        value.size = 4;
    else if (!scan_accept(d->in, "lsl"))
        return value;
    return scan_is(d->in, "#")
               ? emit_compute(d, whole(SCRATCH), value, ALU_SHIFT_LEFT, take_value(d))
               : value;
}

/* [base], [base, offset], [base, offset]! or [base], offset. 32-bit tests may leave out the
 * brackets. */
static operand_t take_address(decoder_t *d)
{
    if (d->test->architecture == &arm_architecture && !scan_is(d->in, "["))
        return take_register(d);
    scan_expect(d->in, "[");
    operand_t base = take_register(d);
    emit_compute(d, whole(ADDRESS), base, ALU_ADD,
                 scan_is(d->in, "]") ? constant(0) : take_flexible(d));
    scan_expect(d->in, "]");
    if (scan_accept(d->in, "!"))
        emit_compute(d, base, constant(0), ALU_SECOND, whole(ADDRESS));
    else if (scan_accept(d->in, ","))
        emit_compute(d, base, base, ALU_ADD, take_value(d));
    return whole(ADDRESS);
}

/* The size that a mnemonic's last letter gives, or 0 for that of the register. */
static bool find_size(const char *suffix, uint32_t *size)
{
    static const word_t sizes[] = {{"", 0}, {"b", 1}, {"h", 2}, {NULL, 0}};
    return word_find(sizes, suffix, size);
}

static bool decode_access(decoder_t *d)
{
    static const word_t accesses[] = {{"ldr", IS_READ},
                                      {"ldur", IS_READ},
                                      {"ldar", IS_READ | LDAR},
                                      {"ldapr", IS_READ | ACQUIRES},
                                      {"ldxr", IS_READ | EXCLUSIVE},
                                      {"ldrex", IS_READ | EXCLUSIVE},
                                      {"ldaxr", IS_READ | EXCLUSIVE | LDAR},
                                      {"str", IS_WRITE},
                                      {"stur", IS_WRITE},
                                      {"stlr", IS_WRITE | STLR},
                                      {"stxr", IS_WRITE | EXCLUSIVE},
                                      {"strex", IS_WRITE | EXCLUSIVE},
                                      {"stlxr", IS_WRITE | EXCLUSIVE | STLR},
                                      {NULL, 0}};
    const char *rest = d->mnemonic;
    uint32_t is = 0, size = 0;
    if (!word_take(accesses, &rest, &is) || !find_size(rest, &size))
        return false;
    op_t op = {is & IS_READ     ? OP_LOAD
               : is & EXCLUSIVE ? OP_STORE_CONDITIONAL
                                : OP_STORE,
               .read = is, .write = is};
    if (op.kind != OP_STORE)
        op.to = take_register(d);
    op.b = op.kind == OP_LOAD ? op.to : take_register(d);
    op.size = size != 0 ? (uint8_t)size : op.b.size;
    op.a = take_address(d);
    emit(d, op);
    return true;
}

/* LSE. An instruction whose result goes to the zero register does not acquire. */
static bool decode_update(decoder_t *d)
{
    enum {
        SWAP,
        CAS,
        LOAD,
        STORE
    };
    static const word_t forms[] = {
        {"swp", SWAP}, {"cas", CAS}, {"ld", LOAD}, {"st", STORE}, {NULL, 0}};
    static const word_t operations[] = {{"add", ALU_ADD},
                                        {"clr", ALU_AND_NOT},
                                        {"eor", ALU_XOR},
                                        {"set", ALU_OR},
                                        {"smin", ALU_MIN},
                                        {"smax", ALU_MAX},
                                        {"umin", ALU_MIN_UNSIGNED},
                                        {"umax", ALU_MAX_UNSIGNED},
                                        {NULL, 0}};
    static const word_t orders[] = {
        {"", 0}, {"a", ACQUIRES}, {"l", RELEASES}, {"al", ACQUIRES | RELEASES}, {NULL, 0}};
    const char *rest = d->mnemonic;
    uint32_t form = SWAP, alu = ALU_SECOND, order = 0, size = 0;
    if (!word_take(forms, &rest, &form) || (form >= LOAD && !word_take(operations, &rest, &alu)) ||
        !word_take(orders, &rest, &order) || !find_size(rest, &size))
        return false;
    op_t op = {form == CAS ? OP_CAS : OP_UPDATE, .alu = (alu_t)alu};
    operand_t first = take_register(d), second = form == STORE ? whole(ZERO) : take_register(d);
    op.to = op.c = form == CAS ? first : second;
    op.b = form == CAS ? second : first;
    op.a = take_address(d);
    op.size = size != 0 ? (uint8_t)size : first.size;
    op.read = AMO | (op.to.reg == ZERO ? NO_RESULT : order & ACQUIRES ? LDAR : 0);
    op.write = AMO | (order & RELEASES ? STLR : 0);
    emit(d, op);
    return true;
}

static bool decode_barrier(decoder_t *d)
{
    static const word_t kinds[] = {{"sy", FENCE_FULL},       {"ish", FENCE_FULL},
                                   {"osh", FENCE_FULL},      {"ld", FENCE_ACQUIRE},
                                   {"ishld", FENCE_ACQUIRE}, {"oshld", FENCE_ACQUIRE},
                                   {"st", FENCE_WW},         {"ishst", FENCE_WW},
                                   {"oshst", FENCE_WW},      {NULL, 0}};
    if (!is_mnemonic(d, "dmb") && !is_mnemonic(d, "dsb") && !is_mnemonic(d, "isb"))
        return false;
    uint32_t kind = d->in->kind == TOKEN_NAME
                        ? take_word(d, kinds, "a barrier's option, such as SY, LD or ST")
                        : FENCE_FULL;
    emit_fence(d, is_mnemonic(d, "isb") ? FENCE_FETCH : kind);
    return true;
}

static bool decode_branch(decoder_t *d)
{
    uint32_t condition = 0;
    if (is_mnemonic(d, "b"))
        emit_branch(d, constant(1));
    else if (is_mnemonic(d, "cbz") || is_mnemonic(d, "cbnz"))
        emit_branch(d, emit_compute(d, whole(SCRATCH), take_register(d),
                                    is_mnemonic(d, "cbz") ? ALU_EQUAL : ALU_UNEQUAL, constant(0)));
    else if (d->mnemonic[0] == 'b' &&
             word_find(conditions, d->mnemonic + 1 + (d->mnemonic[1] == '.'), &condition))
        emit_branch(d, emit_test(d, (alu_t)condition));
    else
        return false;
    return true;
}

static bool decode_select(decoder_t *d)
{
    uint32_t condition = 0;
    if (strncmp(d->mnemonic, "mov", 3) == 0 && word_find(conditions, d->mnemonic + 3, &condition)) {
        operand_t to = take_register(d), value = take_value(d);
        emit(d, (op_t){OP_SELECT, to, value, to, .c = emit_test(d, (alu_t)condition)});
        return true;
    }
    bool sets = is_mnemonic(d, "cset");
    if (!sets && !is_mnemonic(d, "csel") && !is_mnemonic(d, "csinc"))
        return false;
    op_t op = {OP_SELECT, .to = take_register(d)};
    op.a = sets ? constant(1) : take_register(d);
    op.b = sets ? constant(0) : take_register(d);
    if (is_mnemonic(d, "csinc"))
        op.b = emit_compute(d, whole(LOADED), op.b, ALU_ADD, constant(1));
    op.c = emit_test(d, (alu_t)take_word(d, conditions, "a condition"));
    emit(d, op);
    return true;
}

static bool decode_arithmetic(decoder_t *d)
{
    static const word_t operations[] = {
        {"mov", ALU_SECOND},      {"add", ALU_ADD},      {"sub", ALU_SUBTRACT},
        {"and", ALU_AND},         {"bic", ALU_AND_NOT},  {"orr", ALU_OR},
        {"eor", ALU_XOR},         {"mul", ALU_MULTIPLY}, {"lsl", ALU_SHIFT_LEFT},
        {"lsr", ALU_SHIFT_RIGHT}, {"sxtw", ALU_SIGNED},  {NULL, 0}};
    const char *rest = d->mnemonic;
    uint32_t alu = 0;
    if (is_mnemonic(d, "cmp") || is_mnemonic(d, "teq")) {
        operand_t left = take_register(d);
        emit_compare(d, left, take_flexible(d));
        return true;
    }
    if (!word_take(operations, &rest, &alu) || (*rest != '\0' && strcmp(rest, "s") != 0))
        return false;
    operand_t to = take_register(d), a = take_flexible(d), b = constant(0);
    if (alu == ALU_SECOND || (alu != ALU_SIGNED && (scan_is(d->in, ";") || scan_is(d->in, "|")))) {
        b = a;
        a = alu == ALU_SECOND ? constant(0) : to;
    } else if (alu != ALU_SIGNED) {
        b = take_flexible(d);
    }
    if (*rest != '\0')
        emit_compare(d, a, b);
    emit_compute(d, to, a, (alu_t)alu, b);
    if (*rest != '\0' && alu != ALU_SUBTRACT)
        emit_compare(d, to, constant(0));
    return true;
}

static bool decode(decoder_t *d)
{
    return is_mnemonic(d, "nop") || decode_access(d) || decode_update(d) || decode_barrier(d) ||
           decode_branch(d) || decode_select(d) || decode_arithmetic(d);
}

/* ARMv7 is POWER with no order between commits to one location, and only strong fences. */
static bool armv7_axioms(const candidate_t *x)
{
    return writes_can_propagate(x, relation_empty(), fenced(x));
}

static const memory_model_t armv7_model = {.name = "armv7", .axioms = armv7_axioms};

const architecture_t aarch64_architecture = {"AArch64", &armv8_model, aarch64_register,
                                             "X",       decode,       STATUS_IS_FREE};
const architecture_t arm_architecture = {"ARM", &armv7_model, arm_register,
                                         "R",   decode,       STATUS_IS_FREE};
