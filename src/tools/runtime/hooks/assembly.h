/* What compile/x86.c tells the hook that stands for an instruction's access to memory. */
#ifndef RUNTIME_HOOKS_ASSEMBLY_H
#define RUNTIME_HOOKS_ASSEMBLY_H

#include <stdint.h>

typedef enum {
    ASSEMBLY_LOAD,  /* Into `scratch`. */
    ASSEMBLY_STORE, /* From `scratch`. */
    ASSEMBLY_FENCE, /* `detail` is the order. */
    /* These take their operand from `scratch`, and leave there what they read. */
    ASSEMBLY_UPDATE, /* `detail` is the operation. */
    ASSEMBLY_CAS,    /* The expected value is in rax, or in rdx and rax. */
} assembly_action_t;

/* It lies on the subject's stack. The offsets are in compile/x86.c too. */
typedef struct {
    uint64_t scratch[2];
    void *address;
    uint8_t action, size, detail, is_done, unused[4];
} assembly_request_t;

/* The stack as the stub leaves it, from the lowest address. */
typedef struct {
    uint64_t rax, rdx, others[12];
    uintptr_t frame;
    const void *return_address;
    assembly_request_t request;
} assembly_frame_t;

#endif
