/* x86-64 inline assembly, rewritten so that the hooks see what it does to memory. */
#ifndef RUNTIME_COMPILE_X86_H
#define RUNTIME_COMPILE_X86_H

#include <stdbool.h>
#include <stdio.h>

/* Writes what stands for one instruction, without its `lock` prefix. False if it is not supported.
 */
bool model_x86_translate(FILE *out, const char *instruction, bool locked);

/* Writes the function that translated instructions call. Each file that has one needs it. */
void model_x86_write_stub(FILE *out);

#endif
