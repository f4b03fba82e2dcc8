/*
 * The instruction itself still runs, so registers and flags come out as on hardware. But its
 * operand in memory becomes a scratch word on the stack, which a hook fills before and stores
 * after.
 *
 * A locked update is one event, so its operand is needed first. That is what the instruction makes
 * of a scratch word of all zeros, or for `and` of all ones.
 */
#include "runtime/compile/x86.h"

#include "runtime/hooks/assembly.h"
#include "runtime/model.h"
#include "support/text.h"

#include <stdlib.h>
#include <string.h>

_Static_assert(sizeof(assembly_request_t) == 32 && offsetof(assembly_request_t, action) == 24,
               "as below");

enum {
    MOST_OPERANDS = 3,
    NO_OPERATION = -1,
    COMPARE_AND_SWAP = -2
};

/* What an instruction does with its last operand, if that is in memory. Any other is only read. */
typedef enum {
    IGNORES,
    READS,
    WRITES,
    UPDATES
} effect_t;

static const struct mnemonic {
    const char *name;
    effect_t effect;
    int operation; /* With a lock prefix. */
} mnemonics[] = {
    {"mov", WRITES, NO_OPERATION},
    {"movabs", WRITES, NO_OPERATION},
    {"cmp", READS, NO_OPERATION},
    {"test", READS, NO_OPERATION},
    {"bt", READS, NO_OPERATION},
    {"lea", IGNORES, NO_OPERATION},
    {"nop", IGNORES, NO_OPERATION},
    {"xchg", UPDATES, MODEL_EXCHANGE},
    {"xadd", UPDATES, MODEL_ADD},
    {"add", UPDATES, MODEL_ADD},
    {"sub", UPDATES, MODEL_ADD},
    {"inc", UPDATES, MODEL_ADD},
    {"dec", UPDATES, MODEL_ADD},
    {"and", UPDATES, MODEL_AND},
    {"btr", UPDATES, MODEL_AND},
    {"or", UPDATES, MODEL_OR},
    {"bts", UPDATES, MODEL_OR},
    {"xor", UPDATES, MODEL_XOR},
    {"btc", UPDATES, MODEL_XOR},
    {"not", UPDATES, MODEL_XOR},
    {"neg", UPDATES, MODEL_NEGATE},
    {"cmpxchg", UPDATES, COMPARE_AND_SWAP},
    {"cmpxchg16b", UPDATES, COMPARE_AND_SWAP},
    {"adc", UPDATES, NO_OPERATION},
    {"sbb", UPDATES, NO_OPERATION},
    {"shl", UPDATES, NO_OPERATION},
    {"shr", UPDATES, NO_OPERATION},
    {"sal", UPDATES, NO_OPERATION},
    {"sar", UPDATES, NO_OPERATION},
    {"rol", UPDATES, NO_OPERATION},
    {"ror", UPDATES, NO_OPERATION},
    {"bswap", READS, NO_OPERATION},
    {"bsf", READS, NO_OPERATION},
    {"bsr", READS, NO_OPERATION},
};

typedef struct {
    char *text; /* The others point into it. */
    const char *name;
    const char *operands[MOST_OPERANDS];
    int count;
    int memory; /* Which operand is there, or -1. */
    size_t size;
    struct mnemonic mnemonic;
} instruction_t;

static bool starts_with(const char *text, const char *prefix)
{
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

static bool split(instruction_t *instruction)
{
    char *at = instruction->text;
    instruction->name = strsep(&at, " \t");
    while (at != NULL && *(at += strspn(at, " \t")) != '\0') {
        if (instruction->count == MOST_OPERANDS)
            return false;
        if (*at != '$' && (*at != '%' || strchr(at, ':') == at + 3))
            instruction->memory = instruction->count;
        instruction->operands[instruction->count++] = at;
        for (int depth = 0; *at != '\0' && (*at != ',' || depth > 0); at++)
            depth += (*at == '(') - (*at == ')');
        if (*at != '\0')
            *at++ = '\0';
    }
    return true;
}

static size_t size_of_suffix(char letter)
{
    return letter == 'b' ? 1 : letter == 'w' ? 2 : letter == 'l' ? 4 : letter == 'q' ? 8 : 0;
}

/* 0 unless it is a general register. */
static size_t size_of_register(const char *operand)
{
    size_t length = strcspn(operand, " \t");
    char last = operand[length - 1];
    if (*operand != '%' || strstr(operand, "mm") != NULL)
        return 0;
    if (operand[1] == 'r')
        return last == 'd' ? 4 : last == 'w' ? 2 : last == 'b' ? 1 : 8;
    return operand[1] == 'e' ? 4 : last == 'l' || last == 'h' ? 1 : 2;
}

static bool identify(instruction_t *instruction)
{
    const char *name = instruction->name;
    size_t length = strlen(name);
    if (((starts_with(name, "movz") || starts_with(name, "movs")) && length == 6) ||
        starts_with(name, "set")) {
        instruction->mnemonic = mnemonics[0];
        instruction->size = *name == 's' ? 1 : size_of_suffix(name[4]);
        return true;
    }
    for (size_t i = 0; i < CLI_COUNT(mnemonics); i++) {
        size_t stem = strlen(mnemonics[i].name);
        if (starts_with(name, mnemonics[i].name) &&
            (length == stem || (length == stem + 1 && size_of_suffix(name[stem]) != 0))) {
            instruction->mnemonic = mnemonics[i];
            instruction->size =
                strcmp(name, "cmpxchg16b") == 0 ? MODEL_WIDE : size_of_suffix(name[stem]);
        }
    }
    for (int i = 0; i < instruction->count; i++) {
        if (*instruction->operands[i] != '%' || i == instruction->memory)
            continue;
        if (size_of_register(instruction->operands[i]) == 0)
            return false;
        if (instruction->size == 0)
            instruction->size = size_of_register(instruction->operands[i]);
    }
    return instruction->mnemonic.name != NULL && instruction->count > 0;
}

static void call_hook(FILE *out, assembly_action_t action, size_t size, int detail)
{
    fprintf(out, "\tmovq $%zu, 24(%%rsp)\n\tcall .Lpls_stub\n",
            action | size << 8 | (size_t)detail << 16);
}

/* These leave the flags alone. */
static void open_request(FILE *out, const char *memory)
{
    fputs("\tleaq -32(%rsp), %rsp\n\tmovq $0, 8(%rsp)\n\tmovq %rax, (%rsp)\n", out);
    fprintf(out, "\tleaq %s, %%rax\n", memory);
    if (strstr(memory, "%rsp") != NULL)
        fputs("\tleaq 32(%rax), %rax\n", out);
    fputs("\tmovq %rax, 16(%rsp)\n\tmovq (%rsp), %rax\n\tmovq $0, (%rsp)\n", out);
}

static void close_request(FILE *out)
{
    fputs("\tmovq $0, (%rsp)\n\tleaq 32(%rsp), %rsp\n", out);
}

/* cmpxchg16b itself would fault, since the scratch words need not be aligned. */
static const char wide_swap[] =
    "\tcmpq (%rsp), %rax\n\tjne 9091f\n\tcmpq 8(%rsp), %rdx\n\tjne 9091f\n"
    "\tmovq %rbx, (%rsp)\n\tmovq %rcx, 8(%rsp)\n\tjmp 9092f\n"
    "9091:\n\tmovq (%rsp), %rax\n\tmovq 8(%rsp), %rdx\n9092:\n";

static void run_on_scratch(FILE *out, const instruction_t *instruction)
{
    if (instruction->size == MODEL_WIDE) {
        fputs(wide_swap, out);
        return;
    }
    fprintf(out, "\t%s", instruction->name);
    for (int i = 0; i < instruction->count; i++)
        fprintf(out, "%s%s", i == 0 ? " " : ", ",
                i == instruction->memory ? "(%rsp)" : instruction->operands[i]);
    fputc('\n', out);
}

static void find_operand(FILE *out, const instruction_t *instruction)
{
    int operation = instruction->mnemonic.operation;
    if (operation == COMPARE_AND_SWAP || strstr(instruction->name, "xchg") != NULL ||
        starts_with(instruction->name, "xadd")) {
        if (instruction->size == MODEL_WIDE)
            fputs("\tmovq %rbx, (%rsp)\n\tmovq %rcx, 8(%rsp)\n", out);
        else
            fprintf(out, "\tmov %s, (%%rsp)\n", instruction->operands[1 - instruction->memory]);
        return;
    }
    fprintf(out, "\tmovq $%d, (%%rsp)\n", operation == MODEL_AND ? -1 : 0);
    run_on_scratch(out, instruction);
}

static void write_fence(FILE *out, model_order_t order)
{
    open_request(out, "0");
    call_hook(out, ASSEMBLY_FENCE, 0, (int)order);
    close_request(out);
}

/* A bit number in a register can reach past the operand, which would leave the scratch word. */
static void check_bit_number(FILE *out, const instruction_t *instruction)
{
    if (starts_with(instruction->name, "bt") && *instruction->operands[0] == '%')
        fprintf(out, "\tcmp $%zu, %s\n\tjb 9090f\n\tcall pls_impl_model_far_bit@PLT\n9090:\n",
                8 * instruction->size, instruction->operands[0]);
}

static bool write_access(FILE *out, const instruction_t *instruction, bool locked)
{
    const char *memory = instruction->operands[instruction->memory];
    int operation = instruction->mnemonic.operation;
    locked |= operation == MODEL_EXCHANGE;
    effect_t effect = instruction->memory == instruction->count - 1 || operation == MODEL_EXCHANGE
                          ? instruction->mnemonic.effect
                          : READS;
    if (instruction->size == 0 || strchr(memory, ':') != NULL ||
        (locked && (operation == NO_OPERATION || effect != UPDATES)))
        return false;
    if (locked && strstr(memory, "%rsp") != NULL &&
        strtol(instruction->operands[0] + 1, NULL, 0) == 0 && *instruction->operands[0] == '$' &&
        operation != MODEL_AND) {
        write_fence(out, MODEL_SEQ_CST);
        return true;
    }
    check_bit_number(out, instruction);
    open_request(out, memory);
    if (locked) {
        find_operand(out, instruction);
        call_hook(out, operation == COMPARE_AND_SWAP ? ASSEMBLY_CAS : ASSEMBLY_UPDATE,
                  instruction->size, operation < 0 ? 0 : operation);
    } else if (effect != WRITES) {
        call_hook(out, ASSEMBLY_LOAD, instruction->size, 0);
    }
    run_on_scratch(out, instruction);
    if (!locked && effect != READS)
        call_hook(out, ASSEMBLY_STORE, instruction->size, 0);
    close_request(out);
    return true;
}

static bool write_instruction(FILE *out, instruction_t *instruction, const char *text, bool locked)
{
    const char *name = instruction->name;
    if (strlen(name) == strlen("mfence") && strcmp(name + 1, "fence") == 0 && !locked) {
        write_fence(out, *name == 'm'   ? MODEL_SEQ_CST
                         : *name == 'l' ? MODEL_ACQUIRE
                                        : MODEL_RELEASE);
        return true;
    }
    bool is_inert = (*name == 'j' && strchr(text, '*') == NULL) || starts_with(name, "prefetch") ||
                    strcmp(name, "ud2") == 0 ||
                    (starts_with(name, "cmov") && instruction->memory < 0);
    if (!is_inert && !identify(instruction))
        return false;
    if (!is_inert && instruction->memory >= 0 && instruction->mnemonic.effect != IGNORES)
        return write_access(out, instruction, locked);
    fprintf(out, "\t%s\n", text);
    return !locked;
}

bool model_x86_translate(FILE *out, const char *text, bool locked)
{
    instruction_t instruction = {.text = cli_format("%s", text), .memory = -1};
    bool is_supported = split(&instruction) && write_instruction(out, &instruction, text, locked);
    free(instruction.text);
    return is_supported;
}

/* It saves every register, in the order of assembly_frame_t, with flags and vectors below that. */
void model_x86_write_stub(FILE *out)
{
    static const char *const registers[] = {"r15", "r14", "r13", "r12", "r11", "r10", "r9",
                                            "r8",  "rdi", "rsi", "rcx", "rbx", "rdx", "rax"};
    fputs("\t.text\n.Lpls_stub:\n\tpushq %rbp\n\tmovq %rsp, %rbp\n", out);
    for (size_t i = 0; i < CLI_COUNT(registers); i++)
        fprintf(out, "\tpushq %%%s\n", registers[i]);
    fputs("\tmovq %rsp, %rdi\n\tpushfq\n\tsubq $256, %rsp\n\tandq $-16, %rsp\n", out);
    for (int i = 0; i < 16; i++)
        fprintf(out, "\tmovaps %%xmm%d, %d(%%rsp)\n", i, 16 * i);
    fputs("\tcall pls_impl_model_assembly@PLT\n", out);
    for (int i = 0; i < 16; i++)
        fprintf(out, "\tmovaps %d(%%rsp), %%xmm%d\n", 16 * i, i);
    fprintf(out, "\tleaq -%zu(%%rbp), %%rsp\n\tpopfq\n", 8 * (CLI_COUNT(registers) + 1));
    for (size_t i = CLI_COUNT(registers); i-- > 0;)
        fprintf(out, "\tpopq %%%s\n", registers[i]);
    fputs("\tpopq %rbp\n\tret\n", out);
}
