/* RISC-V, with the A extension. */
#include "check/litmus/decoder.h"

#include <string.h>

static operand_t riscv_register(const char *name)
{
    static const char *const names[] = {"zero", "ra", "sp",  "gp",  "tp", "t0", "t1", "t2",
                                        "s0",   "s1", "a0",  "a1",  "a2", "a3", "a4", "a5",
                                        "a6",   "a7", "s2",  "s3",  "s4", "s5", "s6", "s7",
                                        "s8",   "s9", "s10", "s11", "t3", "t4", "t5", "t6"};
    int number = strcmp(name, "fp") == 0 ? 8 : numbered(name, "x", 32);
    for (int i = 0; i < (int)CLI_COUNT(names); i++)
        if (strcmp(name, names[i]) == 0)
            number = i;
    return whole(number == 0 ? ZERO : number);
}

static operand_t take_address(decoder_t *d)
{
    operand_t offset = scan_is(d->in, "(") ? constant(0) : take_value(d);
    scan_expect(d->in, "(");
    emit_compute(d, whole(ADDRESS), take_register(d), ALU_ADD, offset);
    scan_expect(d->in, ")");
    return whole(ADDRESS);
}

static bool decode_access(decoder_t *d)
{
    static const word_t kinds[] = {{"l", OP_LOAD},     {"s", OP_STORE},
                                   {"lr.", OP_LOAD},   {"sc.", OP_STORE_CONDITIONAL},
                                   {"amo", OP_UPDATE}, {NULL, 0}};
    static const word_t operations[] = {{"swap.", ALU_SECOND},       {"add.", ALU_ADD},
                                        {"and.", ALU_AND},           {"or.", ALU_OR},
                                        {"xor.", ALU_XOR},           {"min.", ALU_MIN},
                                        {"max.", ALU_MAX},           {"minu.", ALU_MIN_UNSIGNED},
                                        {"maxu.", ALU_MAX_UNSIGNED}, {NULL, 0}};
    static const word_t sizes[] = {{"b", 1}, {"h", 2}, {"w", 4}, {"d", 8}, {NULL, 0}};
    static const word_t orders[] = {{"", 0},
                                    {".aq", ACQUIRES},
                                    {".rl", RELEASES},
                                    {".aq.rl", ACQUIRES | RELEASES},
                                    {".aqrl", ACQUIRES | RELEASES},
                                    {NULL, 0}};
    const char *rest = d->mnemonic;
    uint32_t kind = 0, alu = ALU_SECOND, size = 0, is = 0;
    if (!word_take(kinds, &rest, &kind) ||
        (kind == OP_UPDATE && !word_take(operations, &rest, &alu)) ||
        !word_take(sizes, &rest, &size))
        return false;
    bool is_unsigned = *rest == 'u',
         is_atomic = d->mnemonic[2] == '.' && strchr("rc", d->mnemonic[1]);
    if (!word_find(orders, rest + is_unsigned, &is))
        return false;
    /* Only the annotations of the A extension are RCsc. */
    if (is != 0 && (is_atomic || kind == OP_UPDATE))
        is |= SPECIAL;
    is |= kind == OP_UPDATE ? AMO : is_atomic ? EXCLUSIVE : 0;
    op_t op = {
        (op_kind_t)kind, .alu = (alu_t)alu, .size = (uint8_t)size, .extends_sign = !is_unsigned,
        .read = is,      .write = is};
    if (kind != OP_STORE)
        op.to = take_register(d);
    if (kind != OP_LOAD)
        op.b = take_register(d);
    op.a = take_address(d);
    emit(d, op);
    return true;
}

static uint32_t take_fence(decoder_t *d)
{
    static const word_t sets[] = {{"rw", IS_READ | IS_WRITE},
                                  {"r", IS_READ},
                                  {"w", IS_WRITE},
                                  {"iorw", IS_READ | IS_WRITE},
                                  {"ir", IS_READ},
                                  {"ow", IS_WRITE},
                                  {NULL, 0}};
    if (d->in->kind != TOKEN_NAME)
        return FENCE_FULL;
    uint32_t before = take_word(d, sets, "r, w or rw"), after = take_word(d, sets, "r, w or rw");
    return ((before & IS_READ ? FENCE_RR | FENCE_RW : 0) |
            (before & IS_WRITE ? FENCE_WR | FENCE_WW : 0)) &
           ((after & IS_READ ? FENCE_RR | FENCE_WR : 0) |
            (after & IS_WRITE ? FENCE_RW | FENCE_WW : 0));
}

static bool decode_control(decoder_t *d)
{
    static const word_t branches[] = {
        {"beq", ALU_EQUAL},    {"bne", ALU_UNEQUAL},    {"blt", ALU_LESS},
        {"bge", ALU_NOT_LESS}, {"bgt", ALU_GREATER},    {"ble", ALU_NOT_GREATER},
        {"bltu", ALU_BELOW},   {"bgeu", ALU_NOT_BELOW}, {NULL, 0}};
    const char *rest = d->mnemonic;
    uint32_t condition = 0;
    if (is_mnemonic(d, "fence")) {
        emit_fence(d, take_fence(d));
    } else if (is_mnemonic(d, "fence.tso")) {
        emit_fence(d, FENCE_ACQ_REL);
    } else if (is_mnemonic(d, "j")) {
        emit_branch(d, constant(1));
    } else if (word_take(branches, &rest, &condition) &&
               (*rest == '\0' || strcmp(rest, "z") == 0)) {
        operand_t left = take_register(d), right = *rest == 'z' ? constant(0) : take_register(d);
        emit_branch(d, emit_compute(d, whole(SCRATCH), left, (alu_t)condition, right));
    } else {
        return is_mnemonic(d, "nop") || is_mnemonic(d, "fence.i");
    }
    return true;
}

static bool decode_arithmetic(decoder_t *d)
{
    static const word_t operations[] = {{"li", ALU_SECOND},
                                        {"mv", ALU_SECOND},
                                        {"sext.", ALU_SECOND},
                                        {"add", ALU_ADD},
                                        {"sub", ALU_SUBTRACT},
                                        {"and", ALU_AND},
                                        {"or", ALU_OR},
                                        {"xor", ALU_XOR},
                                        {"mul", ALU_MULTIPLY},
                                        {"sll", ALU_SHIFT_LEFT},
                                        {"srl", ALU_SHIFT_RIGHT},
                                        {"slt", ALU_LESS},
                                        {"sltu", ALU_BELOW},
                                        {"sltiu", ALU_BELOW},
                                        {"seqz", ALU_EQUAL},
                                        {"snez", ALU_UNEQUAL},
                                        {NULL, 0}};
    static const word_t sizes[] = {{"", 8}, {"i", 8}, {"w", 4}, {"iw", 4}, {NULL, 0}};
    const char *rest = d->mnemonic;
    uint32_t alu = 0, size = 0;
    if (!word_take(operations, &rest, &alu) || !word_find(sizes, rest, &size))
        return false;
    op_t op = {OP_COMPUTE, .to = take_register(d), .alu = (alu_t)alu, .extends_sign = true};
    op.a = alu == ALU_SECOND ? constant(0) : take_register(d);
    op.b = alu == ALU_EQUAL || alu == ALU_UNEQUAL ? constant(0) : take_value(d);
    op.to.size = op.a.size = (uint8_t)size;
    emit(d, op);
    return true;
}

static bool decode(decoder_t *d)
{
    return decode_control(d) || decode_access(d) || decode_arithmetic(d);
}

const architecture_t riscv_architecture = {"RISCV", &riscv_model, riscv_register,
                                           "x",     decode,       STATUS_FOLLOWS_STORE};
