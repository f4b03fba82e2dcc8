/* x86: in Intel's syntax as herd's X86, and in AT&T's as its X86_64. */
#include "check/litmus/decoder.h"

#include <string.h>

typedef struct {
    bool is_memory;
    operand_t operand; /* Or its address. */
} place_t;

static operand_t x86_register(const char *name)
{
    static const word_t names[] = {{"ax", 0},  {"bx", 1},  {"cx", 2},  {"dx", 3},  {"si", 4},
                                   {"di", 5},  {"bp", 6},  {"sp", 7},  {"8", 8},   {"9", 9},
                                   {"10", 10}, {"11", 11}, {"12", 12}, {"13", 13}, {"14", 14},
                                   {"15", 15}, {NULL, 0}};
    name += *name == '%';
    const char *rest = name + (*name != '\0');
    uint32_t number = 0;
    if ((*name != 'e' && *name != 'r') || !word_take(names, &rest, &number) ||
        (*rest != '\0' && strcmp(rest, "d") != 0))
        return whole(CONSTANT);
    return (operand_t){(int)number, *name == 'e' || *rest == 'd' ? 4 : 8, 0};
}

static place_t take_place(decoder_t *d)
{
    operand_t offset = constant(0);
    if (!scan_is(d->in, "[") && !scan_is(d->in, "(")) {
        offset = take_value(d);
        if (!scan_is(d->in, "(") || d->in->start[-1] == ',' || d->in->start[-1] == ' ')
            return (place_t){false, offset};
    }
    const char *closing = scan_is(d->in, "[") ? "]" : ")";
    scan(d->in);
    operand_t base = at_register(d) ? take_register(d) : constant(litmus_address(take_location(d)));
    scan_expect(d->in, closing);
    scan_accept(d->in, ",");
    return (place_t){true, emit_compute(d, whole(ADDRESS), base, ALU_ADD, offset)};
}

static operand_t emit_read(decoder_t *d, place_t place, uint8_t size)
{
    if (!place.is_memory)
        return place.operand;
    emit(d, (op_t){OP_LOAD, whole(LOADED), place.operand, .size = size});
    return (operand_t){LOADED, size, 0};
}

static void emit_write(decoder_t *d, place_t place, uint8_t size, operand_t value)
{
    if (place.is_memory)
        emit(d, (op_t){OP_STORE, .a = place.operand, .b = value, .size = size});
    else
        emit_compute(d, place.operand, constant(0), ALU_SECOND, value);
}

/* Returns the old value. Without a lock it is a load and then a store. */
static operand_t emit_update(decoder_t *d, place_t to, alu_t alu, operand_t value, uint8_t size,
                             bool is_locked)
{
    operand_t old = {LOADED, size, 0}, result = {SCRATCH, size, 0};
    if (is_locked && to.is_memory) {
        emit(d, (op_t){OP_UPDATE, old, to.operand, value, .alu = alu, .size = size, .read = AMO,
                       .write = AMO});
        emit_compute(d, result, old, alu, value);
    } else {
        emit_compute(d, old, constant(0), ALU_SECOND, emit_read(d, to, size));
        emit_write(d, to, size, emit_compute(d, result, old, alu, value));
    }
    if (alu != ALU_SECOND)
        emit_compare(d, result, constant(0));
    return old;
}

static void emit_cas(decoder_t *d, place_t to, operand_t value, uint8_t size, bool is_locked)
{
    operand_t old = {LOADED, size, 0}, accumulator = {0, size, 0};
    if (!is_locked || !to.is_memory)
        scan_fail(d->in, d->line, "cmpxchg is supported only on memory, and with the lock prefix");
    emit(d, (op_t){OP_CAS, old, to.operand, value, accumulator, .size = size, .read = AMO,
                   .write = AMO});
    emit_compare(d, accumulator, old);
    emit_compute(d, accumulator, constant(0), ALU_SECOND, old);
}

static bool decode_data(decoder_t *d, bool is_locked)
{
    enum {
        MOV = ALU_NOT_ABOVE + 1,
        CMP,
        TEST,
        XCHG,
        XADD,
        CMPXCHG,
        INC,
        DEC
    };
    static const word_t operations[] = {
        {"mov", MOV},          {"cmp", CMP},     {"test", TEST},
        {"xchg", XCHG},        {"xadd", XADD},   {"cmpxchg", CMPXCHG},
        {"inc", INC},          {"dec", DEC},     {"add", ALU_ADD},
        {"sub", ALU_SUBTRACT}, {"and", ALU_AND}, {"or", ALU_OR},
        {"xor", ALU_XOR},      {NULL, 0}};
    static const word_t sizes[] = {{"", 0}, {"b", 1}, {"w", 2}, {"l", 4}, {"q", 8}, {NULL, 0}};
    const char *rest = d->mnemonic;
    uint32_t what = 0, suffix = 0;
    if (!word_take(operations, &rest, &what) || !word_find(sizes, rest, &suffix))
        return false;
    place_t to = take_place(d), from = {false, constant(what == DEC ? UINT64_MAX : 1)};
    if (what < INC)
        from = take_place(d);
    bool is_att = d->test->architecture == &x86_64_architecture;
    if (what == XCHG ? from.is_memory : is_att && what < INC) {
        place_t first = to;
        to = from;
        from = first;
    }
    if ((to.is_memory && from.is_memory) || (!to.is_memory && to.operand.reg == CONSTANT))
        scan_fail(d->in, d->line, "'%s' cannot have these operands", d->mnemonic);
    const operand_t *sized = to.is_memory ? &from.operand : &to.operand;
    uint8_t size = suffix != 0 ? (uint8_t)suffix : sized->reg != CONSTANT ? sized->size : 4;
    operand_t value = emit_compute(d, (operand_t){SOURCE, size, 0}, constant(0), ALU_SECOND,
                                   emit_read(d, from, size));
    if (what == MOV)
        emit_write(d, to, size, value);
    else if (what == CMP)
        emit_compare(d, emit_read(d, to, size), value);
    else if (what == TEST)
        emit_compare(d, emit_compute(d, value, emit_read(d, to, size), ALU_AND, value),
                     constant(0));
    else if (what == CMPXCHG)
        emit_cas(d, to, value, size, is_locked);
    else if (what == XCHG || what == XADD)
        emit_write(d, from, size,
                   emit_update(d, to, what == XCHG ? ALU_SECOND : ALU_ADD, value, size,
                               is_locked || what == XCHG));
    else
        emit_update(d, to, what >= INC ? ALU_ADD : (alu_t)what, value, size, is_locked);
    return true;
}

static void decode_select(decoder_t *d, alu_t condition)
{
    operand_t first = take_register(d), second = take_register(d);
    bool is_att = d->test->architecture == &x86_64_architecture;
    operand_t to = is_att ? second : first;
    emit(d, (op_t){OP_SELECT, to, is_att ? first : second, to, .c = emit_test(d, condition)});
}

static bool decode(decoder_t *d)
{
    static const word_t fences[] = {
        {"mfence", FENCE_FULL}, {"lfence", FENCE_RR}, {"sfence", FENCE_WW}, {NULL, 0}};
    static const word_t conditions[] = {
        {"e", ALU_EQUAL},    {"z", ALU_EQUAL},        {"ne", ALU_UNEQUAL},
        {"nz", ALU_UNEQUAL}, {"l", ALU_LESS},         {"ge", ALU_NOT_LESS},
        {"g", ALU_GREATER},  {"le", ALU_NOT_GREATER}, {NULL, 0}};
    uint32_t meaning = 0;
    bool is_locked = is_mnemonic(d, "lock");
    if (is_locked) {
        scan_accept(d->in, ";");
        take_mnemonic(d);
    }
    if (word_find(fences, d->mnemonic, &meaning))
        emit_fence(d, meaning);
    else if (d->mnemonic[0] == 'j' && word_find(conditions, d->mnemonic + 1, &meaning))
        emit_branch(d, emit_test(d, (alu_t)meaning));
    else if (strncmp(d->mnemonic, "cmov", 4) == 0 &&
             word_find(conditions, d->mnemonic + 4, &meaning))
        decode_select(d, (alu_t)meaning);
    else if (is_mnemonic(d, "jmp"))
        emit_branch(d, constant(1));
    else
        return is_mnemonic(d, "nop") || is_mnemonic(d, "pause") || decode_data(d, is_locked);
    return true;
}

const architecture_t x86_architecture = {"X86", &tso_model, x86_register,
                                         NULL,  decode,     STATUS_IS_FREE};
const architecture_t x86_64_architecture = {"X86_64", &tso_model, x86_register,
                                            NULL,     decode,     STATUS_IS_FREE};
