/* Values of MODEL_WIDE bytes. Each is known by a hash, which events carry in its place. */
#ifndef RUNTIME_WIDE_H
#define RUNTIME_WIDE_H

#include "runtime/model.h"

/* Equal bytes give equal numbers, and zero bytes give 0. */
uint64_t model_wide_number(const void *bytes);
void model_wide_bytes(uint64_t number, void *bytes);

#endif
