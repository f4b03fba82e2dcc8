/*
 * Sharing out a long search among processes, one for each CPU.
 *
 * The first process stands aside, and a copy of it goes on. Whenever a CPU is free, a worker forks
 * and gives half of its branches to the copy. Workers report only that nothing was found. If one
 * finds anything, the first process goes on alone from where it stood, so the result is always the
 * same.
 */
#ifndef CHECK_EXPLORE_WORKERS_H
#define CHECK_EXPLORE_WORKERS_H

#include "check/explore/branches.h"
#include "support/text.h"

/* What workers add up. */
typedef struct {
    uint64_t executions, blocked;
    uint64_t flags; /* Joined by `or`. */
    uint64_t could_reuse;
    uint64_t race; /* The greatest is kept. */
} tally_t;

typedef enum {
    WORKERS_JOINED,   /* This is now a worker. */
    WORKERS_FINISHED, /* They searched all that was left, and found nothing. */
    WORKERS_STOPPED   /* The caller has to go on alone. */
} workers_end_t;

/* Whether there is a second CPU. */
bool workers_are_useful(void);

/*
 * The first process waits here, and calls `goes_on` now and then with the count of executions. It
 * gets the workers' tally, and their notes if they finished.
 */
workers_end_t workers_start(bool (*goes_on)(void *context, uint64_t executions), void *context,
                            tally_t *tally, cli_strings *notes);

/* For a worker, between executions: hands in `tally` and clears it, and may split `tree` or exit.
 */
void workers_check_in(branches_t *tree, tally_t *tally);

/* Ends a worker. */
_Noreturn void workers_leave(bool found_nothing, const tally_t *tally, const cli_strings *notes);

#endif
