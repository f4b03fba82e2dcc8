#include "check/loops/probe.h"

#include "check/explore/calls.h"
#include "check/explore/plain.h"
#include "support/memory.h"

#include <time.h>

/* A backoff that grows without bound would take for ever, so a probe has a budget. */
#define PROBE_CPU_TIME (CLOCKS_PER_SEC / 2)
enum {
    PROBE_PLAIN_STEPS = 1 << 23,
    FIRST_ROUNDS = 64, /* The clock is read after each of these but the very first few... */
    FREE_ROUNDS = 4,
    ROUNDS_BETWEEN_CLOCKS = 256 /* ...and then this often. */
};

typedef struct {
    thread_t *self;
    unsigned thread;
    uint64_t plain_steps;
    clock_t deadline;
    bool wrote_shared; /* Then the thread's fingerprint is not all of its state. */
} prober_t;

script_t probe_script(const graph_t *graph, event_id first, event_id last)
{
    size_t most = (size_t)(graph->events[last].time - graph->events[first].time) / 2 + 1;
    script_t script = {cli_alloc(most, sizeof(event_t)), 0};
    for (event_id id = first; most > 0; id = graph->events[id].next, most--)
        if (graph->events[id].kind != EVENT_WRITE && graph->events[id].role != ROLE_OFFER)
            script.events[script.count++] = graph->events[id];
    return script;
}

static void resume(prober_t *prober, const event_t *event)
{
    unsigned thread = prober->thread;
    const model_event_t *call = event->variant != 0 ? model_resume_spuriously(thread)
                                                    : model_resume(thread, event_seen(event));
    for (unsigned steps = 0; plain_is_passed(call) && steps < PROBE_PLAIN_STEPS; steps++) {
        prober->plain_steps++;
        if (call->kind == MODEL_PLAIN_WRITE && plain_is_shared(thread, call))
            prober->wrote_shared = true;
        call = model_resume(thread, plain_reply(thread, call));
    }
    prober->self->call = call;
}

static bool repeat_once(prober_t *prober, const script_t *script)
{
    for (const event_t *event = script->events; event < script->events + script->count; event++) {
        if (event_is_kernel(event) || !call_matches(prober->self->call, event))
            return false;
        resume(prober, event);
    }
    return call_matches(prober->self->call, script->events);
}

static bool is_over_budget(prober_t *prober, uint64_t round)
{
    if (round == FREE_ROUNDS)
        prober->deadline = clock() + PROBE_CPU_TIME;
    bool look = round > FREE_ROUNDS && (round < FIRST_ROUNDS || round % ROUNDS_BETWEEN_CLOCKS == 0);
    return prober->plain_steps > PROBE_PLAIN_STEPS || (look && clock() > prober->deadline);
}

probe_t probe_repeat(execution_t *execution, unsigned thread, const script_t *script,
                     uint64_t rounds, bool until_cycle)
{
    prober_t prober = {.self = &execution->threads[thread], .thread = thread};
    uint64_t remembered = until_cycle ? model_fingerprint(thread) : 0;
    for (uint64_t round = 1; round <= rounds; round++) {
        if (!repeat_once(&prober, script))
            return (probe_t){plain_is_passed(prober.self->call) ||
                                     prober.self->call->kind == MODEL_STUCK
                                 ? PROBE_TOO_SLOW
                                 : PROBE_LEFT,
                             round};
        if (until_cycle && !prober.wrote_shared) {
            uint64_t state = model_fingerprint(thread);
            if (state == remembered)
                return (probe_t){PROBE_CYCLED, round};
            if ((round & (round - 1)) == 0)
                remembered = state;
        }
        if (is_over_budget(&prober, round))
            return (probe_t){PROBE_TOO_SLOW, round};
    }
    return (probe_t){PROBE_WENT_ON, rounds};
}
