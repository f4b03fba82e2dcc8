/*
 * When the state differs after a round with no atomic change, the loop may be bounded, or a wait
 * with a backoff counter, or a wait whose dead registers differ. A probe runs it on alone:
 *
 * - If the thread leaves the loop, the loop is ordinary code, and is explored round by round.
 * - If the round called pls_wait() and the state cycles, the thread is waiting.
 * - Otherwise it is waiting after two equal rounds, on the assumption that the count only times
 *   the backoff. The result names such a loop. leaps.h looks for a limit beyond the probe's reach.
 *
 * The last two assume that the change of state does not matter afterwards. reruns.c tests that.
 */
#include "check/loops/loops.h"

#include "check/explore/calls.h"
#include "check/explore/plain.h"
#include "check/explore/replay.h"
#include "check/loops/leaps.h"
#include "check/loops/rounds.h"
#include "support/array.h"
#include "support/hash.h"

#include <stdlib.h>

enum {
    MEMOS = 1 << 16,
    LONG_PROBES = 2, /* For each loop; the rest are short. */
    LEAPING_PROBES = 64,
    LONG_PROBE_ROUNDS = 1 << 17,
    SHORT_PROBE_ROUNDS = 1 << 11,
    SHORTCUTS = 1 << 12,
};

/* A probe's verdict depends only on the thread's state and on what the round read. */
struct probe_memo {
    uint64_t key;
    probe_verdict_t verdict;
};

void loops_init(loops_t *loops)
{
    *loops = (loops_t){.memos = cli_alloc(MEMOS, sizeof *loops->memos),
                       .shortcuts = cli_alloc(SHORTCUTS, sizeof *loops->shortcuts)};
}

void loops_free(loops_t *loops)
{
    free(loops->loops);
    free(loops->memos);
    for (size_t i = 0; i < SHORTCUTS; i++)
        free(loops->shortcuts[i].round.events);
    free(loops->shortcuts);
}

loop_t *loops_find(const loops_t *loops, uint64_t hash)
{
    for (int32_t i = 0; i < loops->count; i++)
        if (loops->loops[i].hash == hash)
            return &loops->loops[i];
    return NULL;
}

static loop_t *loop_of(loops_t *loops, const execution_t *execution, unsigned thread,
                       event_id first)
{
    uint64_t hash = round_hash(execution->graph, first, execution->threads[thread].last, false);
    loop_t *loop = loops_find(loops, hash);
    if (loop)
        return loop;
    ARRAY_RESERVE(loops->loops, loops->capacity, loops->count + 1);
    loops->loops[loops->count] = (loop_t){.hash = hash};
    return &loops->loops[loops->count++];
}

void loops_unroll(loops_t *loops, loop_t *loop)
{
    loop->unrolled = true;
    loops->restart |= loop->counts || loop->trusted;
    loop->counts = loop->trusted = false;
}

void loops_distrust(loops_t *loops, loop_t *loop)
{
    loops->restart = loop->distrusted = true;
    loop->trusted = false;
}

failed_round_t *loops_shortcut(const loops_t *loops, uint64_t state)
{
    return &loops->shortcuts[(state >> 1) % SHORTCUTS];
}

static void trust(loops_t *loops, loop_t *loop, const graph_t *graph, event_id first, event_id last)
{
    loop->trusted = true;
    uint64_t state = graph->events[first].state;
    failed_round_t *shortcut = loops_shortcut(loops, state);
    if (shortcut->state == state)
        return;
    free(shortcut->round.events);
    *shortcut =
        (failed_round_t){state, (int32_t)(loop - loops->loops), probe_script(graph, first, last)};
}

static probe_verdict_t probe_loop(loops_t *loops, loop_t *loop, execution_t *execution,
                                  unsigned thread, event_id first)
{
    script_t script = probe_script(execution->graph, first, execution->threads[thread].last);
    uint64_t rounds = loop->probes < LONG_PROBES ? LONG_PROBE_ROUNDS : SHORT_PROBE_ROUNDS;
    probe_t probe = probe_repeat(execution, thread, &script, rounds, true);
    if (probe.verdict >= PROBE_WENT_ON && loop->probes < LEAPING_PROBES) {
        uint64_t ending = leaps_find_ending(execution, thread, &script);
        probe = ending != 0 ? (probe_t){PROBE_LEFT, ending} : probe;
    }
    free(script.events);
    loop->probes += probe.verdict != PROBE_LEFT;
    if (probe.verdict != PROBE_CYCLED && probe.rounds > loop->rounds_probed)
        loop->rounds_probed = probe.rounds;
    /* A short probe might not get as far another time. */
    if (probe.verdict == PROBE_LEFT && probe.rounds > SHORT_PROBE_ROUNDS / 8)
        loops_unroll(loops, loop);
    if (probe.verdict == PROBE_LEFT && probe.rounds > execution->config->step_limit)
        loop->gives_up_after = probe.rounds;
    return probe.verdict;
}

typedef enum {
    GOES_ON,
    WAITS,
    PROBED
} judgement_t;

static judgement_t judge_quiet_round(loops_t *loops, execution_t *execution, unsigned thread,
                                     event_id first)
{
    const thread_t *self = &execution->threads[thread];
    const graph_t *graph = execution->graph;
    bool declared = self->waited_at > graph->events[first].time;
    bool repeated = round_is_repeated(graph, first, self->last);
    if (!declared && !repeated)
        return GOES_ON;
    loop_t *loop = loop_of(loops, execution, thread, first);
    if (loop->gives_up_after != 0 && execution->config->loop_bound == UNBOUNDED) {
        /* The search goes on as if it never did, which may yet find a fault. */
        model_backtrace(thread, &loop->place, 1);
        return repeated ? WAITS : GOES_ON;
    }
    if (loop->unrolled)
        return GOES_ON;

    uint64_t key = hash_mix(self->state, round_hash(graph, first, self->last, true)) | 1;
    struct probe_memo *memo = &loops->memos[(key >> 1) % MEMOS];
    if (memo->key != key) {
        *memo = (struct probe_memo){key, probe_loop(loops, loop, execution, thread, first)};
        return PROBED;
    }
    if (declared && memo->verdict == PROBE_CYCLED && !loop->distrusted) {
        trust(loops, loop, graph, first, self->last);
        return WAITS;
    }
    if (!repeated || memo->verdict == PROBE_LEFT)
        return GOES_ON;
    if (!loop->counts)
        model_backtrace(thread, &loop->place, 1);
    loop->counts = true;
    return WAITS;
}

static void check_limits(execution_t *execution, unsigned thread, event_id writing_round)
{
    thread_t *self = &execution->threads[thread];
    const graph_t *graph = execution->graph;
    bool is_bounded = execution->config->loop_bound != UNBOUNDED;
    bool neutral = !is_bounded && writing_round != NO_EVENT &&
                   !round_begins_inside_lock(graph, writing_round) &&
                   round_is_repeated(graph, writing_round, self->last) &&
                   round_sustains_itself(graph, writing_round);
    self->neutral = neutral ? writing_round : NO_EVENT;
    if (neutral && graph->events[writing_round].neutral_length != 0) {
        self->status = THREAD_CYCLING;
        self->round = writing_round;
    } else if (is_bounded && self->call->kind <= MODEL_CAS &&
               round_count_visits(execution, thread) >= execution->config->loop_bound) {
        self->status = THREAD_DISCARDED;
        execution->met_loop_bound = true;
    } else if ((uint64_t)graph->events[self->last].time / 2 > execution->config->step_limit) {
        execution_cut(execution, thread, "too many atomic steps for --step-limit");
    } else if (self->call->kind == MODEL_CREATE && call_child_number(execution, thread) == 0) {
        execution_cut(execution, thread, "too many threads: the limit is 31 besides main");
    }
}

/* Returns false if it spent the execution on a probe. */
static bool assess(loops_t *loops, execution_t *execution, unsigned thread)
{
    thread_t *self = &execution->threads[thread];
    self->state = plain_state(execution, thread);
    rounds_t rounds = rounds_find(execution, thread);
    judgement_t judgement = rounds.idle != NO_EVENT ? WAITS : GOES_ON;
    if (judgement == GOES_ON && rounds.quiet != NO_EVENT)
        judgement = judge_quiet_round(loops, execution, thread, rounds.quiet);
    if (judgement == PROBED)
        return false;

    self->round = rounds.idle != NO_EVENT ? rounds.idle : rounds.quiet;
    self->retry = judgement == WAITS && execution->config->keep_failed_rounds &&
                  !execution->graph->events[self->round].retry;
    self->status = judgement == WAITS && !self->retry ? THREAD_WAITING : THREAD_READY;
    if (self->status == THREAD_READY && !self->ran_ahead)
        check_limits(execution, thread, rounds.writing);
    return true;
}

void loops_assess(loops_t *loops, execution_t *execution)
{
    for (unsigned t = 0; t < execution->thread_count && !execution->diverged;) {
        if (execution->threads[t].status != THREAD_ARRIVED || assess(loops, execution, t)) {
            t++;
        } else {
            execution_replay(execution);
            t = 0;
        }
    }
}
