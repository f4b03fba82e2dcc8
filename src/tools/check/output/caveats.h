/* What a pass assumes or leaves aside, in words. */
#ifndef CHECK_OUTPUT_CAVEATS_H
#define CHECK_OUTPUT_CAVEATS_H

#include "check/loops/loops.h"
#include "support/text.h"

typedef enum {
    CAVEAT_SPURIOUS = 1,
    CAVEAT_TIMEOUTS = 2,
    CAVEAT_ASSUMPTION = 4,
    CAVEAT_LOOP_BOUND = 8,
    CAVEAT_WIDTHS = 16,
    CAVEAT_ABANDONED_THREAD = 32,
    CAVEAT_FAILURE_STATUS = 64,
} caveat_t;

/* Adds a note for each loop that was taken for a wait although it counts, unless it has one. */
void caveats_of_loops(cli_strings *notes, const loops_t *loops);

/* Adds a note for each in a set of caveat_t. */
void caveats_describe(cli_strings *notes, uint64_t caveats, const search_config_t *config);

/* "the load at a.c:3 and the store at a.c:9", for an offers_t's `race`. The caller frees it. */
char *caveats_of_race(uint64_t race);

#endif
