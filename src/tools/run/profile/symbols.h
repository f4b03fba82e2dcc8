/* From the record's addresses to names in the program's files, through libdw. */
#ifndef RUN_PROFILE_SYMBOLS_H
#define RUN_PROFILE_SYMBOLS_H

#include "run/recorder/record.h"

#include <elfutils/libdwfl.h>
#include <jansson.h>

/* The stack as an array of frames, innermost first and with inlined calls. It is ours to free. */
json_t *profile_stack(uint32_t number);

/* The module of a place, or null if its file cannot be read. `*address` is the place's in it. */
Dwfl_Module *profile_module(record_place_t place, Dwarf_Addr *address);

/* Returns the symbol that covers a place, and sets where it starts; or returns null. */
const char *profile_symbol_at(record_place_t place, record_place_t *start);

void profile_close_symbols(void);

#endif
