/*
 * A heavy fence is a seq_cst fence that also interrupts every other thread with one. Each light
 * fence therefore comes either before or after that interrupt, and the pair behaves like two
 * seq_cst fences. Two light fences order nothing.
 *
 * As in RC11, one fence must precede another if it happens before it, or if an access after the
 * first is earlier in coherence than an access before the second. Heavy fences run one at a time,
 * so no chain of such steps, directly or by way of light fences, may lead back to one of them.
 */
#include "check/models/asymmetric.h"

#include "support/memory.h"

#include <stdlib.h>

/* Further heavy fences count as ordinary ones, which can only allow more. */
enum {
    MAX_HEAVY_FENCES = 64
};

typedef struct {
    view_t before;      /* The fences in here precede the heavy fence. */
    view_t first_after; /* It precedes those that any of these events happens before; 0 is none. */
} reach_t;

typedef struct {
    int32_t last_before, first_after;
} keys_t;

static void find_keys(const graph_t *graph, const event_t *heavy, keys_t *keys)
{
    for (int32_t l = 0; l < graph->location_count; l++)
        keys[l] = (keys_t){0, INT32_MAX};
    for (const event_t *event = graph->events; event < graph->events + graph->count; event++) {
        if (!event_is_access(event))
            continue;
        keys_t *bounds = &keys[event->location];
        int32_t key = graph_coherence_key(graph, event);
        if (view_has(&heavy->happened, event) && key > bounds->last_before)
            bounds->last_before = key;
        if (view_has(&event->happened, heavy) && key < bounds->first_after)
            bounds->first_after = key;
    }
}

static void find_reach(const graph_t *graph, const event_t *heavy, reach_t *reach)
{
    keys_t *keys = cli_alloc((size_t)graph->location_count + 1, sizeof *keys);
    find_keys(graph, heavy, keys);
    *reach = (reach_t){.before = heavy->happened};
    reach->first_after.of[heavy->thread] = heavy->time;
    for (const event_t *event = graph->events; event < graph->events + graph->count; event++) {
        if (!event_is_access(event))
            continue;
        int32_t key = graph_coherence_key(graph, event);
        moment_t *first = &reach->first_after.of[event->thread];
        if (key < keys[event->location].last_before)
            view_join(&reach->before, &event->happened);
        if (key > keys[event->location].first_after && (*first == 0 || event->time < *first))
            *first = event->time;
    }
    free(keys);
}

static bool precedes(const graph_t *graph, const reach_t *heavy, const event_t *fence)
{
    for (unsigned t = 0; t < graph->threads; t++)
        if (heavy->first_after.of[t] != 0 && heavy->first_after.of[t] <= fence->happened.of[t])
            return true;
    return false;
}

static bool has_cycle(uint64_t *successors, unsigned count)
{
    for (unsigned via = 0; via < count; via++)
        for (unsigned h = 0; h < count; h++)
            if (successors[h] >> via & 1)
                successors[h] |= successors[via];
    for (unsigned h = 0; h < count; h++)
        if (successors[h] >> h & 1)
            return true;
    return false;
}

bool asymmetric_fences_allow(const graph_t *graph)
{
    const event_t *heavy[MAX_HEAVY_FENCES];
    reach_t reach[MAX_HEAVY_FENCES];
    uint64_t successors[MAX_HEAVY_FENCES];
    unsigned count = 0;
    for (event_id id = 0; id < graph->count && count < MAX_HEAVY_FENCES; id++) {
        if (graph->events[id].role != ROLE_HEAVY_FENCE)
            continue;
        heavy[count] = &graph->events[id];
        successors[count] = 0;
        find_reach(graph, heavy[count], &reach[count]);
        count++;
    }
    for (event_id id = 0; id < graph->count && count != 0; id++) {
        const event_t *fence = &graph->events[id];
        if (fence->role != ROLE_LIGHT_FENCE && fence->role != ROLE_HEAVY_FENCE)
            continue;
        uint64_t after = 0;
        for (unsigned h = 0; h < count; h++)
            if (heavy[h] != fence && view_has(&reach[h].before, fence))
                after |= UINT64_C(1) << h;
        for (unsigned h = 0; h < count; h++)
            if (precedes(graph, &reach[h], fence))
                successors[h] |= after;
    }
    return !has_cycle(successors, count);
}
