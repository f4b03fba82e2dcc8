#include "check/litmus/decide.h"

#include "check/litmus/condition.h"
#include "check/litmus/paths.h"
#include "support/array.h"
#include "support/cleanup.h"
#include "support/clock.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_NODES = LITMUS_THREADS * PATH_NODES,
    MOST_STATES = 100000,
    STEPS_BETWEEN_POLLS = 4096
};

typedef struct {
    const litmus_t *test;
    const memory_model_t *model;
    decision_t result;
    uint64_t deadline, steps;
    paths_t paths[LITMUS_THREADS];
    const path_t *chosen[LITMUS_THREADS];
    candidate_t x;
    node_t nodes[MOST_NODES];
    uint64_t values[MOST_NODES], final[LITMUS_LOCATIONS];
    bool *truths;
} decider_t;

static bool goes_on(decider_t *self)
{
    if (self->steps++ % STEPS_BETWEEN_POLLS == 0 &&
        (cli_now_ns() > self->deadline || cli_interrupted()))
        self->result.limit = cli_interrupted() ? "the search was interrupted"
                                               : "the search reached its --time-limit";
    return !self->result.limit && !self->result.fault;
}

static void record_state(decider_t *self, const uint64_t *state)
{
    decision_t *result = &self->result;
    const size_t width = (size_t)self->test->observed_count, size = width * sizeof *state;
    int32_t low = 0;
    for (int32_t high = result->state_count; low < high;) {
        int32_t middle = (low + high) / 2;
        int order = memcmp(state, result->states + (size_t)middle * width, size);
        if (order == 0)
            return;
        *(order < 0 ? &high : &low) = middle + (order > 0);
    }
    if (result->state_count == MOST_STATES) {
        result->limit = "a test may have at most 100,000 final states";
        return;
    }
    ARRAY_RESERVE(result->states, result->capacity, (result->state_count + 1) * (int32_t)width + 1);
    uint64_t *place = result->states + (size_t)low * width;
    memmove(place + width, place, (size_t)(result->state_count++ - low) * size);
    memcpy(place, state, size);
}

static void judge(decider_t *self)
{
    const litmus_t *test = self->test;
    candidate_relate(&self->x);
    if (!self->model->axioms(&self->x))
        return;
    for (int t = 0; t < test->thread_count; t++) {
        const path_t *path = self->chosen[t];
        self->result.has_cut_loops |= path->is_cut;
        self->result.fault = path->fault;
        self->result.line = path->line;
        if (path->is_cut || path->fault)
            return;
    }
    uint64_t state[LITMUS_OBSERVED];
    for (int i = 0; i < test->observed_count; i++) {
        const observed_t *seen = &test->observed[i];
        state[i] =
            litmus_as_shown(seen->thread < 0 ? self->final[seen->index]
                                             : self->chosen[seen->thread]->registers[seen->index]);
    }
    condition_evaluate(test, state, self->truths);
    if (!self->truths[test->filter])
        return;
    ++*(self->truths[test->condition] ? &self->result.satisfying : &self->result.others);
    for (int i = 0; i < test->observed_count; i++)
        state[i] = test->observed[i].is_shown ? state[i] : 0;
    record_state(self, state);
}

static int32_t rank_seen(const decider_t *self, const node_t *node)
{
    return node->is & IS_WRITE       ? node->rank
           : node->source == NO_NODE ? 0
                                     : self->nodes[node->source].rank;
}

/* Whether a read is coherent with its thread's accesses, and atomic with its write. */
static bool fits(const decider_t *self, int32_t index)
{
    const node_t *read = &self->nodes[index], *end = self->nodes + self->x.count;
    int32_t seen = rank_seen(self, read), limit = 0;
    for (const node_t *own = self->nodes; own < end; own++) {
        if (own->thread != read->thread || own->location != read->location)
            continue;
        if (own < read ? rank_seen(self, own) > seen : own->is & IS_WRITE && own->rank <= seen)
            return false;
        limit = own->pair == index ? own->rank : limit;
    }
    for (const node_t *other = self->nodes; other < end && limit > seen + 1; other++)
        if (other->location == read->location && other->thread != read->thread &&
            seen < other->rank && other->rank < limit)
            return false;
    return true;
}

static bool can_read(const decider_t *self, int32_t read, int32_t write)
{
    int32_t location = self->nodes[read].location;
    if (write == NO_NODE)
        return self->values[read] == self->test->initial[location];
    return self->nodes[write].is & IS_WRITE && self->nodes[write].location == location &&
           self->values[write] == self->values[read];
}

static void order_writes(decider_t *self, int location, int32_t placed);

/* NOLINTBEGIN(misc-no-recursion): one level for each node. */
static void choose_sources(decider_t *self, int location, int32_t read)
{
    while (read < self->x.count &&
           !(self->nodes[read].is & IS_READ && self->nodes[read].location == location))
        read++;
    if (read == self->x.count) {
        order_writes(self, location + 1, 0);
        return;
    }
    for (int32_t write = NO_NODE; write < self->x.count && goes_on(self); write++) {
        self->nodes[read].source = write;
        if (can_read(self, read, write) && fits(self, read))
            choose_sources(self, location, read + 1);
    }
}

/* Gives the next place in coherence order to each thread's first write that has none. */
static void order_writes(decider_t *self, int location, int32_t placed)
{
    if (location == self->test->location_count) {
        judge(self);
        return;
    }
    if (placed == 0)
        self->final[location] = self->test->initial[location];
    int32_t thread = -1;
    for (int32_t i = 0; i < self->x.count && goes_on(self); i++) {
        node_t *write = &self->nodes[i];
        if (!(write->is & IS_WRITE) || write->location != location || write->rank != 0 ||
            write->thread == thread)
            continue;
        thread = write->thread;
        write->rank = placed + 1;
        self->final[location] = self->values[i];
        order_writes(self, location, placed + 1);
        write->rank = 0;
    }
    if (thread < 0 && goes_on(self))
        choose_sources(self, location, 0);
}

static bool all_reads_have_sources(const decider_t *self)
{
    for (int32_t read = 0; read < self->x.count; read++) {
        bool has_source = !(self->nodes[read].is & IS_READ);
        for (int32_t write = NO_NODE; write < self->x.count && !has_source; write++)
            has_source = can_read(self, read, write);
        if (!has_source)
            return false;
    }
    return true;
}

static void choose_paths(decider_t *self, int thread, int32_t first)
{
    if (thread == self->test->thread_count) {
        self->x.count = first;
        if (all_reads_have_sources(self))
            order_writes(self, 0, 0);
        return;
    }
    for (int32_t p = 0; p < self->paths[thread].count && goes_on(self); p++) {
        const path_t *path = self->chosen[thread] = &self->paths[thread].items[p];
        if (path->is_cut && self->result.has_cut_loops)
            continue;
        for (int32_t i = 0; i < path->count; i++) {
            self->nodes[first + i] = path->nodes[i];
            self->nodes[first + i].pair += path->nodes[i].pair == NO_NODE ? 0 : first;
            self->values[first + i] = path->values[i];
        }
        choose_paths(self, thread + 1, first + path->count);
    }
}
/* NOLINTEND(misc-no-recursion) */

decision_t litmus_decide(const litmus_t *test, const memory_model_t *model,
                         const search_config_t *limits)
{
    decider_t *self = cli_alloc(1, sizeof *self);
    self->test = test;
    self->model = model;
    self->deadline = cli_now_ns() + limits->time_limit;
    self->x.nodes = self->nodes;
    self->truths = cli_alloc((size_t)test->term_count, sizeof *self->truths);
    self->result.limit = paths_find(test, limits->loop_bound, self->paths);
    choose_paths(self, 0, 0);
    decision_t result = self->result;
    for (int t = 0; t < test->thread_count; t++)
        paths_free(&self->paths[t]);
    free(self->truths);
    free(self);
    return result;
}

bool litmus_holds(const litmus_t *test, const decision_t *decision)
{
    return test->quantifier == FOR_ALL
               ? decision->others == 0
               : (decision->satisfying != 0) == (test->quantifier == EXISTS);
}
