/* What the decoders of the instruction sets share. */
#ifndef CHECK_LITMUS_DECODER_H
#define CHECK_LITMUS_DECODER_H

#include "check/litmus/scanner.h"

typedef struct {
    char name[LITMUS_NAME];
    int thread;
    int32_t target; /* -1 until it is defined. */
    unsigned line;
} label_t;

typedef struct {
    scanner_t *in;
    litmus_t *test;
    int thread;
    char mnemonic[LITMUS_NAME]; /* In lower case. */
    unsigned line;
    label_t *labels;
    int32_t label_count, label_capacity;
} decoder_t;

/* Which access the status of a store-conditional that succeeds depends on. */
typedef enum {
    STATUS_IS_FREE,
    STATUS_FOLLOWS_LOAD,
    STATUS_FOLLOWS_STORE,
} status_t;

struct architecture {
    const char *name; /* As the file's first word. */
    const memory_model_t *model;
    /* `name` is in lower case. The operand's `reg` is CONSTANT if it is no register. */
    operand_t (*register_named)(const char *name);
    /* How a final state spells a register's number; NULL to keep the file's spelling. */
    const char *register_prefix;
    /* Takes the operands of `mnemonic`, and emits its operations. False if it is unknown. */
    bool (*decode)(decoder_t *d);
    status_t status;
};

extern const architecture_t aarch64_architecture, arm_architecture, power_architecture,
    riscv_architecture, x86_architecture, x86_64_architecture;

/* A table of words ends with a NULL one. */
typedef struct {
    const char *word;
    uint32_t meaning;
} word_t;

/* Sets `meaning`, and returns true, if the table has the word. */
bool word_find(const word_t *table, const char *word, uint32_t *meaning);

/* The same for the longest word with which `*text` begins. It moves `*text` past that. */
bool word_take(const word_t *table, const char **text, uint32_t *meaning);

/* N, if `name` is `prefix` and then a number N below `count`. Otherwise CONSTANT. */
int numbered(const char *name, const char *prefix, int count);

static inline operand_t constant(uint64_t value)
{
    return (operand_t){CONSTANT, sizeof value, value};
}

static inline operand_t whole(int reg)
{
    return (operand_t){reg, sizeof(uint64_t), 0};
}

void take_mnemonic(decoder_t *d);
bool is_mnemonic(const decoder_t *d, const char *mnemonic);

/* Whether the token names a register. */
bool at_register(const decoder_t *d);

/* Each of these takes an operand, and the comma after it if there is one. */
operand_t take_register(decoder_t *d);
operand_t take_value(decoder_t *d); /* A register, or a number after an optional # or $. */
uint32_t take_word(decoder_t *d, const word_t *table, const char *what);

/* Takes a location's name, and returns its number. */
int take_location(decoder_t *d);

/* Takes a label, and returns its index in `labels`. */
int32_t take_label(decoder_t *d);

void emit(decoder_t *d, op_t op);

/* Returns `to`. */
operand_t emit_compute(decoder_t *d, operand_t to, operand_t a, alu_t alu, operand_t b);

/* Sets the flags. */
void emit_compare(decoder_t *d, operand_t left, operand_t right);

/* Returns an operand that says whether the flags meet a condition. */
operand_t emit_test(decoder_t *d, alu_t condition);

/* Takes a label. */
void emit_branch(decoder_t *d, operand_t condition);

void emit_fence(decoder_t *d, uint32_t fence);

#endif
