/* The subject's variables that have an address at this point of a replay. */
#ifndef RUNTIME_DEBUGINFO_VARIABLES_H
#define RUNTIME_DEBUGINFO_VARIABLES_H

#include "runtime/debuginfo/debug.h"

typedef struct {
    const char *name;
    Dwarf_Die type;
    uintptr_t address;
} model_variable_t;

/* Returns true to end the search. */
typedef bool model_visitor_t(model_variable_t *variable, void *context);

/* Visits the globals, and the thread's own thread-local data. True if a visit ended the search. */
bool model_visit_statics(unsigned thread, model_visitor_t *visit, void *context);

/* Visits the locals of every call in progress in the thread. */
bool model_visit_locals(unsigned thread, model_visitor_t *visit, void *context);

/* The type of a variable, member, array or pointer, without typedefs and qualifiers. */
bool model_type_of(Dwarf_Die *die, Dwarf_Die *type);

/* In bytes; 0 if unknown. */
size_t model_type_size(Dwarf_Die *type);

#endif
