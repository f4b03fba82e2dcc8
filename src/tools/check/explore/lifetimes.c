#include "check/explore/lifetimes.h"

#include "support/array.h"

#include <stdlib.h>

enum {
    SHARING_STEP = 64
};

static void append(step_list_t *list, step_id step)
{
    ARRAY_RESERVE(list->items, list->capacity, list->count + 1);
    list->items[list->count++] = step;
}

void lifetimes_init(lifetimes_t *lifetimes, bool hide_private)
{
    *lifetimes = (lifetimes_t){.reuser = REUSE_NONE};
    for (unsigned t = 0; t < MAX_THREADS; t++)
        model_private_below[t] = hide_private ? model_stack_top(t) : 0;
}

void lifetimes_reset(lifetimes_t *lifetimes)
{
    lifetimes->visit_count = lifetimes->frees.count = 0;
    for (unsigned t = 0; t < MAX_THREADS; t++)
        lifetimes->returns[t].count = 0;
}

void lifetimes_free(lifetimes_t *lifetimes)
{
    free(lifetimes->visits);
    free(lifetimes->frees.items);
    for (unsigned t = 0; t < MAX_THREADS; t++)
        free(lifetimes->returns[t].items);
}

static bool is_in(const view_t *view, const step_t *step)
{
    return step->time <= view->of[step->thread];
}

/* A pointer into a frame that was made after the last return there comes from after that return. */
static conflict_t visit(lifetimes_t *lifetimes, const access_t *access, unsigned owner,
                        const step_t *steps)
{
    if (access->address < model_private_below[owner]) {
        model_private_below[owner] = access->address - access->address % SHARING_STEP;
        lifetimes->shares_more = true;
    }
    const step_list_t *returns = &lifetimes->returns[owner];
    int32_t i = returns->count - 1;
    while (i >= 0 && steps[returns->items[i]].address <= access->address)
        i--;
    step_id last = i >= 0 ? returns->items[i] : NO_STEP;
    bool has_ended = last != NO_STEP && model_region(steps[last].address - 1, NULL) != MODEL_STACK;
    if (has_ended || model_is_dead_stack(access->address) ||
        (last != NO_STEP && !is_in(&access->after->causes, &steps[last])))
        return (conflict_t){CONFLICT_RETURNED, last};
    ARRAY_RESERVE(lifetimes->visits, lifetimes->visit_capacity, lifetimes->visit_count + 1);
    lifetimes->visits[lifetimes->visit_count++] = *access;
    return (conflict_t){CONFLICT_NONE, NO_STEP};
}

conflict_t lifetimes_access(lifetimes_t *lifetimes, const graph_t *graph, const access_t *access,
                            const step_t *steps)
{
    unsigned owner = 0;
    model_region_t region = model_region(access->address, &owner);
    if ((region == MODEL_STACK || region == MODEL_THREAD_LOCAL) && owner != access->thread)
        return visit(lifetimes, access, owner, steps);
    const int32_t *allocation = region == MODEL_HEAP ? model_block_tag(access->address) : NULL;
    if (allocation) {
        const step_t *step = &steps[*allocation];
        access_t write = {
            .step = *allocation, .thread = step->thread, .time = step->time, .writes = true};
        if (!shadow_is_ordered(graph, &write, access, steps))
            return (conflict_t){CONFLICT_RACE, *allocation};
    }
    return (conflict_t){CONFLICT_NONE, NO_STEP};
}

step_id lifetimes_return(lifetimes_t *lifetimes, const graph_t *graph, const access_t *access,
                         const step_t *steps)
{
    step_list_t *returns = &lifetimes->returns[access->thread];
    while (returns->count > 0 &&
           steps[returns->items[returns->count - 1]].address <= access->address)
        returns->count--;
    append(returns, access->step);
    for (int32_t i = 0; i < lifetimes->visit_count; i++) {
        access_t *earlier = &lifetimes->visits[i];
        unsigned owner = 0;
        if (earlier->address >= access->address ||
            (model_region(earlier->address, &owner), owner != access->thread))
            continue;
        if (!shadow_is_ordered(graph, earlier, access, steps))
            return earlier->step;
        *earlier = lifetimes->visits[--lifetimes->visit_count];
        i--;
    }
    return NO_STEP;
}

void lifetimes_note_free(lifetimes_t *lifetimes, step_id step)
{
    append(&lifetimes->frees, step);
}

/* As in glibc, a thread gets the last block that it freed. Steps of one thread are in order. */
static bool is_likelier(const step_t *one, const step_t *other, unsigned thread)
{
    return one->thread == other->thread ||
           (other->thread != thread && (one->thread == thread || one->thread > other->thread));
}

uintptr_t lifetimes_reuse(lifetimes_t *lifetimes, const event_t *after, const model_event_t *call,
                          const step_t *steps)
{
    step_id *chosen = NULL;
    for (step_id *id = lifetimes->frees.items; id < lifetimes->frees.items + lifetimes->frees.count;
         id++) {
        const step_t *freed = *id != NO_STEP ? &steps[*id] : NULL;
        if (!freed || !model_block_fits(freed->size, call->size) ||
            freed->address % call->value != 0)
            continue;
        bool is_own = freed->thread == after->thread;
        if (!is_own && !is_in(&after->causes, freed))
            continue;
        lifetimes->could_reuse |= UINT64_C(1) << (is_own ? REUSE_OWN : after->thread);
        bool may_take =
            lifetimes->reuser == after->thread || (is_own && lifetimes->reuser == REUSE_OWN);
        if (may_take && (!chosen || is_likelier(freed, &steps[*chosen], after->thread)))
            chosen = id;
    }
    if (!chosen)
        return 0;
    uintptr_t address = steps[*chosen].address;
    *chosen = NO_STEP;
    return address;
}
