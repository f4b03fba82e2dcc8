#include "check/litmus/decoder.h"

#include "support/array.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

bool word_find(const word_t *table, const char *word, uint32_t *meaning)
{
    uint32_t found = 0;
    if (!word_take(table, &word, &found) || *word != '\0')
        return false;
    *meaning = found;
    return true;
}

bool word_take(const word_t *table, const char **text, uint32_t *meaning)
{
    const word_t *best = NULL;
    for (; table->word; table++)
        if (strncmp(*text, table->word, strlen(table->word)) == 0 &&
            (!best || strlen(table->word) > strlen(best->word)))
            best = table;
    if (best) {
        *text += strlen(best->word);
        *meaning = best->meaning;
    }
    return best != NULL;
}

int numbered(const char *name, const char *prefix, int count)
{
    size_t length = strlen(prefix);
    if (strncmp(name, prefix, length) != 0 || !isdigit((unsigned char)name[length]))
        return CONSTANT;
    char *end = NULL;
    long number = strtol(name + length, &end, 10);
    return *end == '\0' && number < count ? (int)number : CONSTANT;
}

bool is_mnemonic(const decoder_t *d, const char *mnemonic)
{
    return strcmp(d->mnemonic, mnemonic) == 0;
}

static void lower_token(const decoder_t *d, char *lower)
{
    for (size_t i = 0; i < LITMUS_NAME; i++)
        lower[i] = (char)tolower((unsigned char)d->in->text[i]);
}

void take_mnemonic(decoder_t *d)
{
    if (d->in->kind != TOKEN_NAME)
        scan_expected(d->in, "an instruction");
    lower_token(d, d->mnemonic);
    d->line = d->in->line;
    scan(d->in);
}

static operand_t own_register(const decoder_t *d)
{
    char lower[LITMUS_NAME];
    lower_token(d, lower);
    return d->test->architecture->register_named(lower);
}

bool at_register(const decoder_t *d)
{
    return d->in->text[0] == '%' || own_register(d).reg != CONSTANT;
}

/* The index of the token among `capacity` names, where it is added if it is new. */
static int intern(scanner_t *in, char (*names)[LITMUS_NAME], int capacity, const char *what)
{
    for (int i = 0; i < capacity; i++) {
        if (names[i][0] == '\0')
            memcpy(names[i], in->text, LITMUS_NAME);
        if (strcmp(names[i], in->text) == 0)
            return i;
    }
    scan_fail(in, in->line, "a test may have at most %d %s", capacity, what);
    return 0;
}

operand_t take_register(decoder_t *d)
{
    operand_t operand = own_register(d);
    if (!at_register(d)) {
        scan_expected(d->in, "a register");
        operand = whole(ZERO);
    } else if (operand.reg == CONSTANT) {
        operand =
            whole(FIRST_SYMBOLIC + intern(d->in, d->test->symbolic, CLI_COUNT(d->test->symbolic),
                                          "symbolic registers"));
    }
    scan(d->in);
    scan_accept(d->in, ",");
    return operand;
}

operand_t take_value(decoder_t *d)
{
    if (d->in->kind == TOKEN_NAME)
        return take_register(d);
    if (!scan_accept(d->in, "#"))
        scan_accept(d->in, "$");
    operand_t operand = constant(scan_number(d->in));
    scan_accept(d->in, ",");
    return operand;
}

uint32_t take_word(decoder_t *d, const word_t *table, const char *what)
{
    char lower[LITMUS_NAME];
    uint32_t meaning = table->meaning;
    lower_token(d, lower);
    if (!word_find(table, lower, &meaning))
        scan_expected(d->in, what);
    scan(d->in);
    scan_accept(d->in, ",");
    return meaning;
}

int take_location(decoder_t *d)
{
    if (d->in->kind != TOKEN_NAME) {
        scan_expected(d->in, "a location");
        return 0;
    }
    int location = intern(d->in, d->test->locations, LITMUS_LOCATIONS, "locations");
    if (location == d->test->location_count)
        d->test->location_count++;
    scan(d->in);
    return location;
}

int32_t take_label(decoder_t *d)
{
    int32_t i = 0;
    while (i < d->label_count &&
           (d->labels[i].thread != d->thread || strcmp(d->labels[i].name, d->in->text) != 0))
        i++;
    if (d->in->kind != TOKEN_NAME)
        scan_expected(d->in, "a label");
    if (i == LITMUS_OPERATIONS)
        scan_fail(d->in, d->in->line, "a test may have at most %d labels", LITMUS_OPERATIONS);
    if (i == d->label_count) {
        ARRAY_RESERVE(d->labels, d->label_capacity, i + 1);
        d->labels[d->label_count++] =
            (label_t){.thread = d->thread, .target = -1, .line = d->in->line};
        memcpy(d->labels[i].name, d->in->text, LITMUS_NAME);
    }
    scan(d->in);
    return i;
}

void emit(decoder_t *d, op_t op)
{
    code_t *code = &d->test->threads[d->thread];
    if (code->count == LITMUS_OPERATIONS)
        scan_fail(d->in, d->line, "P%d is too long: the limit is about %d instructions", d->thread,
                  LITMUS_OPERATIONS / 3);
    op.line = d->line;
    ARRAY_RESERVE(code->ops, code->capacity, code->count + 1);
    code->ops[code->count++] = op;
}

operand_t emit_compute(decoder_t *d, operand_t to, operand_t a, alu_t alu, operand_t b)
{
    emit(d, (op_t){OP_COMPUTE, to, a, b, .alu = alu});
    return to;
}

void emit_compare(decoder_t *d, operand_t left, operand_t right)
{
    right.size = left.size;
    emit_compute(d, whole(LEFT), left, ALU_SIGNED, constant(0));
    emit_compute(d, whole(RIGHT), right, ALU_SIGNED, constant(0));
}

operand_t emit_test(decoder_t *d, alu_t condition)
{
    return emit_compute(d, whole(SCRATCH), whole(LEFT), condition, whole(RIGHT));
}

void emit_branch(decoder_t *d, operand_t condition)
{
    emit(d, (op_t){OP_BRANCH, .a = condition, .target = take_label(d)});
}

void emit_fence(decoder_t *d, uint32_t fence)
{
    emit(d, (op_t){OP_FENCE, .read = fence});
}
