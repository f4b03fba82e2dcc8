/* How reports spell threads, values, labels and places. Each `char *` is the caller's to free. */
#ifndef CHECK_OUTPUT_SPELL_H
#define CHECK_OUTPUT_SPELL_H

#include "check/explore/fault.h"

/* "main", "T1" and so on. */
const char *spell_thread(unsigned thread);

/* "PLS_LOOP" and so on, or NULL for MODEL_UNLABELED. */
const char *spell_label(int label);

/* "data race" and so on. */
const char *spell_fault(fault_kind_t kind);

/* A path without its directory. */
const char *spell_file(const char *path);

/* The name of `size` bytes at an address, at this point of a replay. */
char *spell_variable(uintptr_t address, size_t size);

/* A number, or "&name" for a pointer into the subject at this point of a replay. */
char *spell_value(uint64_t value, size_t size);

/* "T1 at lock.c:12", for a thread that is stopped at a call. */
char *spell_whereabouts(unsigned thread);

#endif
