#include "command/repetition.h"

enum {
    /* For a candidate that is compared with nothing. */
    LONE_REPETITIONS = 11
};

/* Whether a report may set the first against the second. */
static bool are_compared(const struct candidate *first, const struct candidate *second)
{
    if (first->origin == ORIGIN_USER)
        return first != second;
    if (second->origin == ORIGIN_VARIANT)
        return first->origin == ORIGIN_PLSYNC && first->contender == second->contender;
    return first->origin == ORIGIN_PLSYNC && second->origin == ORIGIN_PEER &&
           bench_lists(second->contender->matches, first->name);
}

static bool can_go_on(const struct score *score, unsigned round)
{
    return score->status == OUTCOME_OK && score->trials == round &&
           score->candidate->fault_detail == NULL;
}

/* The score with the highest median, other than `except`; or `count` if there is none. */
static size_t fastest(const struct score *scores, size_t count, size_t except)
{
    size_t best = count;
    for (size_t i = 0; i < count; i++) {
        if (i != except && score_rate(&scores[i]) > (best < count ? score_rate(&scores[best]) : 0))
            best = i;
    }
    return best;
}

bool *repetition_needed(const struct plan *plan, const struct score *scores, unsigned round)
{
    size_t count = scores->scenario->candidate_count;
    bool *needed = cli_alloc(count, sizeof *needed);
    if (round < plan->repetitions || round >= plan->most_repetitions) {
        for (size_t i = 0; i < count; i++)
            needed[i] = round < plan->repetitions ? can_go_on(&scores[i], round)
                                                  : scores[i].status == OUTCOME_OK;
        return needed;
    }
    size_t leader = fastest(scores, count, count), runner_up = fastest(scores, count, leader);
    for (size_t i = 0; i < count; i++) {
        bool is_alone = true;
        for (size_t j = 0; j < count; j++) {
            if (!are_compared(scores[i].candidate, scores[j].candidate) &&
                !are_compared(scores[j].candidate, scores[i].candidate) &&
                !(i == leader && j == runner_up) && !(j == leader && i == runner_up))
                continue;
            is_alone = false;
            needed[i] =
                needed[i] || (can_go_on(&scores[i], round) && can_go_on(&scores[j], round) &&
                              !score_is_settled(&scores[i], &scores[j]));
        }
        if (is_alone)
            needed[i] = round < LONE_REPETITIONS && can_go_on(&scores[i], round);
    }
    return needed;
}
