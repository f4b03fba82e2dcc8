/* Arrays that grow. */
#ifndef SUPPORT_ARRAY_H
#define SUPPORT_ARRAY_H

#include "support/memory.h"

/* Makes room for `wanted` items in the array `items`, whose size is in the int32_t `capacity`. */
#define ARRAY_RESERVE(items, capacity, wanted)                                \
    do {                                                                      \
        if ((wanted) > (capacity)) {                                          \
            (capacity) = (wanted) + (wanted) / 2 + 16;                        \
            (items) = cli_resize(items, (size_t)(capacity), sizeof *(items)); \
        }                                                                     \
    } while (0)

#endif
