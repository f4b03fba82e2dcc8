/* The candidates that are compiled when the command runs: users' locks, and variants of ours. */
#ifndef BENCH_COMMAND_LOADABLES_H
#define BENCH_COMMAND_LOADABLES_H

#include "command/plan.h"

struct loadable {
    const struct candidate *candidate;
    unsigned lock_threads; /* LOCK_THREADS, for a user's lock. */
    const char *path;
};

/* Zero bytes are an empty list. Free `items`. */
struct loadables {
    struct loadable *items;
    size_t count;
};

/* Compiles all that the plan needs. Exits with the compiler's messages if one does not compile. */
void loadables_build(struct loadables *loadables, const struct plan *plan);

/* The shared object for this candidate and thread count, or null if the candidate is built in. */
const char *loadables_path(const struct loadables *loadables, const struct candidate *candidate,
                           unsigned threads);

/* Whether $CC is the compiler that built this command. */
bool loadables_share_our_compiler(void);

#endif
