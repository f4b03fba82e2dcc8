/* Which candidates of a scenario need another trial. */
#ifndef BENCH_COMMAND_REPETITION_H
#define BENCH_COMMAND_REPETITION_H

#include "command/score.h"

/*
 * For each of a scenario's scores, whether it takes part in this round. One that has missed a round
 * takes no more, so that samples of one index stay from one round. The caller frees the answers.
 */
bool *repetition_needed(const struct plan *plan, const struct score *scores, unsigned round);

#endif
