/* All that a subject may call. */
#ifndef RUNTIME_HOOKS_IMPORTS_H
#define RUNTIME_HOOKS_IMPORTS_H

#include "runtime/image.h"

extern const model_resolver_t model_imports;

#endif
