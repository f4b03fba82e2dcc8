/* Cycles in the order in which locks were taken. Each could deadlock, in another run. */
#ifndef RUN_PROFILE_CYCLES_H
#define RUN_PROFILE_CYCLES_H

#include <jansson.h>

/* The profile's `cycles`. `row_names` has a name, or null, for each row of the record. */
json_t *profile_find_cycles(const char *const *row_names);

#endif
