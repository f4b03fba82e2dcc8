/*
 * What the runtime must know of the machine that it runs on. Both machines keep a chain of frame
 * records, each the caller's frame pointer followed by the return address.
 */
#ifndef RUNTIME_HOST_H
#define RUNTIME_HOST_H

#include <elf.h>

#if defined(__x86_64__)
#define HOST_MACHINE EM_X86_64
#define HOST_PC(context) ((context)->uc_mcontext.gregs[REG_RIP])
#define HOST_FRAME(context) ((context)->uc_mcontext.gregs[REG_RBP])
#define HOST_RETURN_ADDRESS(context) (*(const greg_t *)(context)->uc_mcontext.gregs[REG_RSP])
#define HOST_CALL "\tcall %s@PLT\n"
#define HOST_COMPILER_FLAGS "-ftls-model=global-dynamic", "-mno-red-zone", "-mcx16", "-masm=att"
enum {
    HOST_SAVED_REGISTER_BYTES = 56, /* From the end of a frame record down to the last of them. */
    HOST_DWARF_FRAME = 6,
    HOST_DWARF_STACK = 7,
    HOST_RELOCATE_RELATIVE = R_X86_64_RELATIVE,
    HOST_RELOCATE_ABSOLUTE = R_X86_64_64,
    HOST_RELOCATE_DATA = R_X86_64_GLOB_DAT,
    HOST_RELOCATE_CALL = R_X86_64_JUMP_SLOT,
    HOST_RELOCATE_TLS_MODULE = R_X86_64_DTPMOD64,
    HOST_RELOCATE_TLS_OFFSET = R_X86_64_DTPOFF64,
};
#elif defined(__aarch64__)
#define HOST_MACHINE EM_AARCH64
#define HOST_PC(context) ((context)->uc_mcontext.pc)
#define HOST_FRAME(context) ((context)->uc_mcontext.regs[29])
#define HOST_RETURN_ADDRESS(context) ((context)->uc_mcontext.regs[30])
#define HOST_CALL "\tbl %s\n"
#define HOST_COMPILER_FLAGS "-mtls-dialect=trad"
enum {
    HOST_SAVED_REGISTER_BYTES = 0, /* They have no fixed place. */
    HOST_DWARF_FRAME = 29,
    HOST_DWARF_STACK = 31,
    HOST_RELOCATE_RELATIVE = R_AARCH64_RELATIVE,
    HOST_RELOCATE_ABSOLUTE = R_AARCH64_ABS64,
    HOST_RELOCATE_DATA = R_AARCH64_GLOB_DAT,
    HOST_RELOCATE_CALL = R_AARCH64_JUMP_SLOT,
    HOST_RELOCATE_TLS_MODULE = R_AARCH64_TLS_DTPMOD,
    HOST_RELOCATE_TLS_OFFSET = R_AARCH64_TLS_DTPREL,
};
#else
#error "the model runtime runs on x86-64 and AArch64"
#endif

#endif
