#include "check/loops/reruns.h"

#include "check/explore/replay.h"
#include "check/loops/rounds.h"

#include <stdlib.h>

enum {
    /* Every early execution has a short rerun, and later ones are sampled. */
    EARLY_EXECUTIONS = 4096,
    SAMPLING = 17,
    /* The first few occurrences of a count, and each power of two, get the whole range of rounds.
     */
    THOROUGH_OCCURRENCES = 4,
    EVERY_COUNT_UP_TO = 32,
    LARGEST_COUNT = 1 << 17,
};

static bool is_sampled(uint64_t number)
{
    return number <= EARLY_EXECUTIONS || number % SAMPLING == 0;
}

static bool replays_alike(execution_t *execution,
                          void (*before_event)(void *, execution_t *, event_id), void *observer)
{
    execution->before_event = before_event;
    execution->observer = observer;
    execution_replay(execution);
    execution->before_event = NULL;
    execution->observer = NULL;
    return !execution->diverged && execution->fault.kind == FAULT_NONE;
}

typedef struct {
    event_id before;
    script_t script;
    uint64_t rounds;
    probe_verdict_t verdict;
} stretch_t;

static void stretch_loop(void *observer, execution_t *execution, event_id event)
{
    stretch_t *stretch = observer;
    if (event != stretch->before)
        return;
    unsigned thread = execution->graph->events[event].thread;
    stretch->verdict =
        probe_repeat(execution, thread, &stretch->script, stretch->rounds, false).verdict;
    execution->diverged = stretch->verdict == PROBE_LEFT;
}

/* Whether the execution stays the same when the round from `first` to `after` is repeated. */
static bool count_is_harmless(execution_t *execution, event_id first, event_id after,
                              uint64_t occurrence)
{
    bool thorough = occurrence <= THOROUGH_OCCURRENCES || (occurrence & (occurrence - 1)) == 0;
    const graph_t *graph = execution->graph;
    stretch_t stretch = {after, probe_script(graph, first, graph->events[after].previous),
                         thorough ? 1 : 1 + occurrence % EVERY_COUNT_UP_TO, PROBE_WENT_ON};
    bool same = replays_alike(execution, stretch_loop, &stretch);
    while (thorough && same && stretch.rounds < LARGEST_COUNT && stretch.verdict == PROBE_WENT_ON) {
        stretch.rounds += stretch.rounds < EVERY_COUNT_UP_TO ? 1 : stretch.rounds;
        same = replays_alike(execution, stretch_loop, &stretch);
    }
    free(stretch.script.events);
    return same;
}

static void try_counts(loops_t *loops, execution_t *execution)
{
    const graph_t *graph = execution->graph;
    for (event_id id = 0; id < graph->count; id++) {
        const event_t *event = &graph->events[id];
        if (event->round_length == 0)
            continue;
        event_id first = round_start(graph, event->previous, event->round_length);
        loop_t *loop = loops_find(loops, round_hash(graph, first, event->previous, false));
        if (loop && loop->counts && is_sampled(++loop->occurrences) &&
            !count_is_harmless(execution, first, id, loop->occurrences))
            loops_unroll(loops, loop);
    }
}

typedef struct {
    const loops_t *loops;
    const loop_t *only; /* Or NULL for every trusted loop. */
    uint64_t rounds;
    bool spoilt; /* A round did not fail here as it did elsewhere, so the rerun shows nothing. */
} insertion_t;

static void insert_rounds(void *observer, execution_t *execution, event_id id)
{
    insertion_t *insertion = observer;
    const event_t *event = &execution->graph->events[id];
    const failed_round_t *shortcut = loops_shortcut(insertion->loops, event->state);
    if (event->state == 0 || shortcut->state != event->state)
        return;
    const loop_t *loop = &insertion->loops->loops[shortcut->loop];
    if (!loop->trusted || (insertion->only && insertion->only != loop))
        return;
    probe_t probe =
        probe_repeat(execution, event->thread, &shortcut->round, insertion->rounds, false);
    execution->diverged = insertion->spoilt = probe.verdict == PROBE_LEFT;
}

static bool failures_are_harmless(const loops_t *loops, execution_t *execution, const loop_t *only)
{
    insertion_t insertion = {loops, only, 1 + loops->reruns / 2 % 2, false};
    return replays_alike(execution, insert_rounds, &insertion) || insertion.spoilt;
}

static void try_trusted(loops_t *loops, execution_t *execution)
{
    if (!is_sampled(++loops->reruns) || failures_are_harmless(loops, execution, NULL))
        return;
    loop_t *end = loops->loops + loops->count, *culprit = loops->loops;
    while (culprit < end && (!culprit->trusted || failures_are_harmless(loops, execution, culprit)))
        culprit++;
    for (loop_t *loop = loops->loops; loop < end; loop++)
        if (loop->trusted && (loop == culprit || culprit == end))
            loops_distrust(loops, loop);
}

void reruns_test(loops_t *loops, execution_t *execution)
{
    bool counts = false, trusted = false;
    for (int32_t i = 0; i < loops->count; i++) {
        counts |= loops->loops[i].counts;
        trusted |= loops->loops[i].trusted;
    }
    if (counts)
        try_counts(loops, execution);
    if (trusted)
        try_trusted(loops, execution);
}
