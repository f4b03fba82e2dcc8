/* The names of locks that are static variables, or parts of one. */
#ifndef RUN_PROFILE_VARIABLES_H
#define RUN_PROFILE_VARIABLES_H

#include "run/recorder/record.h"

/*
 * "lock", "queue.lock", or "buckets[].lock" for any element of an array; with no debug information,
 * "queue+40". Null if there is no symbol. The caller frees it. `is_array` stands in for the type.
 */
char *profile_variable_name(record_place_t place, bool is_array);

/* Whether two places lie in one variable. */
bool profile_same_variable(record_place_t one, record_place_t other);

#endif
