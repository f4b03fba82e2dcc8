/* Who takes part in a run, and in which workloads. */
#ifndef BENCH_COMMAND_SELECTION_H
#define BENCH_COMMAND_SELECTION_H

#include "command/settings.h"
#include "harness/outcome.h"

enum origin {
    ORIGIN_PLSYNC,
    ORIGIN_PEER,
    ORIGIN_USER,
    ORIGIN_VARIANT
};

struct candidate {
    char *name;
    enum origin origin;
    /* A variant has its original's. A user's lock has a plain lock's, which has the same loops. */
    const struct bench_contender *contender;
    cli_user_file file; /* For ORIGIN_USER. */
    bool named;         /* By the user. */

    enum outcome_status fault; /* Set with `fault_detail`, which is null until there is one. */
    char *fault_detail;
};

struct selection {
    struct candidate
        *candidates; /* All that there are; selection_includes() says which take part. */
    size_t count;
    const struct bench_workload **workloads;
    size_t workload_count;

    bool any_named, workloads_chosen, with_peers;
};

/* Exits on a name that is unknown or fits no workload, and on a file that cannot be read. */
void selection_make(struct selection *selection, const struct settings *settings);
void selection_free(struct selection *selection);

bool selection_includes(const struct selection *selection, const struct candidate *candidate,
                        const struct bench_workload *workload);

/* Whether the user left the choice of contenders and workloads to the command. */
bool selection_is_tour(const struct selection *selection);

#endif
