/* A litmus test in herd's format, with each instruction broken into operations that all share. */
#ifndef CHECK_LITMUS_TEST_H
#define CHECK_LITMUS_TEST_H

#include "check/models/memory_model.h"

enum {
    LITMUS_THREADS = 16,
    LITMUS_LOCATIONS = 64,
    LITMUS_OBSERVED = 128,
    LITMUS_OPERATIONS = 1024, /* Of one thread. */
    LITMUS_NAME = 64,         /* Bytes of a name, with its terminator. */
};

/* Those below these are the processor's. */
enum {
    CONSTANT = -1,
    ZERO = 32,
    LEFT, /* The flags, as the two numbers that were last compared. */
    RIGHT,
    ADDRESS, /* Four for use inside an instruction. */
    SOURCE,
    SCRATCH,
    LOADED,
    FIRST_SYMBOLIC, /* herd's %name. */
    LITMUS_REGISTERS = 64
};

typedef struct {
    int reg;      /* Or CONSTANT. */
    uint8_t size; /* The bytes of the register that count. */
    uint64_t value;
} operand_t;

typedef enum {
    ALU_SECOND,
    ALU_ADD,
    ALU_SUBTRACT,
    ALU_MULTIPLY,
    ALU_DIVIDE,
    ALU_AND,
    ALU_AND_NOT,
    ALU_OR,
    ALU_XOR,
    ALU_SHIFT_LEFT,
    ALU_SHIFT_RIGHT,
    ALU_SIGNED, /* The first, with its sign extended. */
    ALU_MIN,
    ALU_MAX,
    ALU_MIN_UNSIGNED,
    ALU_MAX_UNSIGNED,
    ALU_EQUAL,
    ALU_UNEQUAL,
    ALU_LESS,
    ALU_NOT_LESS,
    ALU_GREATER,
    ALU_NOT_GREATER,
    ALU_BELOW,
    ALU_NOT_BELOW,
    ALU_ABOVE,
    ALU_NOT_ABOVE,
} alu_t;

typedef enum {
    OP_COMPUTE,           /* to = a alu b */
    OP_SELECT,            /* to = c ? a : b */
    OP_BRANCH,            /* if (a) goto target */
    OP_FENCE,             /* `read` says which. */
    OP_LOAD,              /* to = *a */
    OP_STORE,             /* *a = b */
    OP_STORE_CONDITIONAL, /* The same, or it fails; to = whether it failed. */
    OP_UPDATE,            /* to = *a; *a = to alu b */
    OP_CAS,               /* to = *a; if (to == c) *a = b */
} op_kind_t;

typedef struct {
    op_kind_t kind;
    operand_t to, a, b, c;
    alu_t alu;
    uint8_t size;         /* Of an access. */
    bool extends_sign;    /* Of a load, from `size`; of a computation, from `to.size`. */
    uint32_t read, write; /* What its nodes are: see candidate.h. */
    int32_t target;
    unsigned line;
} op_t;

typedef struct {
    op_t *ops;
    int32_t count, capacity;
    uint64_t registers[LITMUS_REGISTERS];
} code_t;

/* A register or a location whose final value counts. */
typedef struct {
    int thread; /* -1 for a location. */
    int index;
    bool is_shown; /* It is part of a final state, and not only of the filter. */
    char name[LITMUS_NAME + 8];
} observed_t;

typedef enum {
    TERM_TRUE,
    TERM_EQUAL,
    TERM_NOT,
    TERM_AND,
    TERM_OR,
} term_kind_t;

/* A part of a condition. Its own parts come before it. */
typedef struct {
    term_kind_t kind;
    int32_t left, right; /* Terms; for TERM_EQUAL, `left` is an observed_t. */
    uint64_t value;
} term_t;

typedef enum {
    EXISTS,
    EXISTS_NOT,
    FOR_ALL
} quantifier_t;

typedef struct architecture architecture_t;

typedef struct {
    char *name;
    const architecture_t *architecture;
    code_t threads[LITMUS_THREADS];
    int thread_count;
    char locations[LITMUS_LOCATIONS][LITMUS_NAME];
    uint64_t initial[LITMUS_LOCATIONS];
    int location_count;
    char symbolic[LITMUS_REGISTERS - FIRST_SYMBOLIC][LITMUS_NAME];
    observed_t observed[LITMUS_OBSERVED];
    int observed_count;
    term_t *terms;
    int32_t term_count, term_capacity;
    int32_t filter, condition;
    quantifier_t quantifier;
    char *condition_text;
} litmus_t;

/* Addresses fit 31 bits, since tests keep them in words too. */
enum {
    LITMUS_FIRST_ADDRESS = 0x5a5a0000,
    LITMUS_SPACING = 0x10000
};

static inline uint64_t litmus_address(int location)
{
    return LITMUS_FIRST_ADDRESS + (uint64_t)location * LITMUS_SPACING;
}

/* The location at exactly this address, or -1. */
static inline int litmus_location_at(const litmus_t *test, uint64_t address)
{
    uint64_t index = (address - LITMUS_FIRST_ADDRESS) / LITMUS_SPACING;
    return index < (uint64_t)test->location_count && address % LITMUS_SPACING == 0 ? (int)index
                                                                                   : -1;
}

/* herd's values are signed 32-bit numbers unless they need more. */
static inline uint64_t litmus_as_shown(uint64_t value)
{
    return value >> 31 == 1 ? value | UINT64_MAX << 32 : value;
}

#endif
