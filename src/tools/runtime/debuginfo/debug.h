/* The subject's debug information, opened on first use, and the frames of its stopped threads. */
#ifndef RUNTIME_DEBUGINFO_DEBUG_H
#define RUNTIME_DEBUGINFO_DEBUG_H

#include "runtime/thread.h"

#include <elfutils/libdw.h>

enum {
    MODEL_MAX_SCOPES = 64
};

/* The unit, function, inlined calls and blocks around an instruction, outermost first. */
typedef struct {
    Dwarf_Addr address; /* Of the instruction, in the object file. */
    Dwarf_Die dies[MODEL_MAX_SCOPES];
    size_t count;
} model_scopes_t;

typedef struct {
    uintptr_t pc; /* A return address. */
    uintptr_t frame;
    uintptr_t stack;
} model_frame_t;

void model_debug_open(const char *path);
void model_debug_close(void);

/* Steps through the compilation units; `*cursor` starts as NULL. */
bool model_next_unit(Dwarf_CU **cursor, Dwarf_Die *unit);

void model_find_scopes(uintptr_t pc, model_scopes_t *scopes);

/* The frame that made the thread's pending event. */
model_frame_t model_first_frame(const model_thread_t *thread);

/* Moves to the caller's frame; false if there is none in the subject. */
bool model_next_frame(model_frame_t *frame);

/* DWARF's canonical frame address for the frame, or 0. */
uintptr_t model_frame_address(const model_frame_t *frame);

/* The value of the frame or stack pointer, by DWARF register number; 0 for any other. */
uintptr_t model_frame_register(const model_frame_t *frame, uint64_t number);

/* The name of a DIE, or of what it is an instance of; NULL if it has none. */
const char *model_die_name(Dwarf_Die *die);

/* An unsigned attribute, or 0. */
uint64_t model_die_number(Dwarf_Die *die, unsigned name);

#endif
