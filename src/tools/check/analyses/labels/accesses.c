#include "check/analyses/labels/accesses.h"

#include "support/array.h"

#include <stdlib.h>

enum pls_label label_at_level(int label, int level)
{
    enum pls_label own = label == MODEL_UNLABELED ? PLS_COMPETING : PLS_IMPL_LABEL_OF(label);
    if (level < 3 && (own == PLS_LOOP || own == PLS_NONLOOP))
        own = PLS_SYNC;
    if (level < 2 && (own == PLS_SYNC || own == PLS_NONSYNC))
        own = PLS_COMPETING;
    return own;
}

enum pls_label label_of_half(const site_t *site, bool writes, int level)
{
    enum pls_label label = label_at_level(site->label, level);
    return label == PLS_LOOP && writes && site->kind == SITE_UPDATE ? PLS_NONCOMPETING : label;
}

bool label_is_sync(enum pls_label label)
{
    return label == PLS_COMPETING || label == PLS_SYNC || label == PLS_LOOP || label == PLS_NONLOOP;
}

static bool is_access(const execution_t *execution, const step_t *step)
{
    if (step->kind != STEP_EVENT)
        return step->kind == STEP_READ || step->kind == STEP_WRITE;
    const event_t *event = &execution->graph->events[step->event];
    return event_is_access(event) && !event_is_kernel(event);
}

/* Between two events, doing the same again changes no chain. */
static bool repeats_recent(const accesses_t *all, const shared_access_t *plain)
{
    for (int32_t i = all->count - 1; i >= 0 && i >= all->count - 16; i--) {
        const shared_access_t *other = &all->items[i];
        if (other->thread == plain->thread && other->time == plain->time &&
            other->address == plain->address && other->size == plain->size &&
            other->writes == plain->writes)
            return true;
    }
    return false;
}

static void add_access(accesses_t *all, const step_t *step, step_id id, const sites_t *sites,
                       int level)
{
    shared_access_t access = {.step = id,
                              .event = step->event,
                              .site = NO_SITE,
                              .address = step->address,
                              .size = step->size,
                              .label = PLS_NONCOMPETING,
                              .time = step->time,
                              .thread = step->thread,
                              .writes = step->kind == STEP_WRITE};
    if (step->kind == STEP_EVENT) {
        access.site = sites_find(sites, step->pc);
        access.writes = all->graph->events[step->event].kind == EVENT_WRITE;
        access.label = label_of_half(&sites->items[access.site], access.writes, level);
        all->of_event[step->event] = all->count;
    } else if (repeats_recent(all, &access)) {
        return;
    }
    ARRAY_RESERVE(all->items, all->capacity, all->count + 1);
    all->items[all->count++] = access;
}

/* An RMW that could have changed memory and did not: a test-and-set of a flag that was set. */
static bool is_failed_update(const event_t *read)
{
    if (!event_is_update(read))
        return false;
    if (!event_will_write(read))
        return true;
    if (read->role == ROLE_CAS || event_written_value(read) != read->value)
        return false;
    /* Adding 0, say, would have changed no other value either: it is a way to read. */
    event_t opposite = *read;
    opposite.value = read->value ^ (UINT64_MAX >> (64 - 8 * read->size));
    return event_written_value(&opposite) != opposite.value;
}

/* Whether the thread's next shared access reads the same location with the same label. */
static bool is_read_again(const accesses_t *all, const shared_access_t *load)
{
    for (const shared_access_t *next = load + 1; next < all->items + all->count; next++) {
        unsigned owner = 0;
        bool is_own = next->site == NO_SITE && model_region(next->address, &owner) == MODEL_STACK &&
                      owner == next->thread;
        if (next->thread == load->thread && !is_own && next->label != PLS_HINT)
            return !next->writes && next->address == load->address && next->label == load->label;
    }
    return false;
}

/* Marks a read, and its other half if it has one. */
static void mark_attempt(accesses_t *all, shared_access_t *read, bool erased)
{
    const event_t *event = &all->graph->events[read->event];
    read->attempt = true;
    read->erased |= erased;
    if (event_will_write(event) && event->next != NO_EVENT) {
        shared_access_t *write = &all->items[all->of_event[event->next]];
        write->attempt = true;
        write->erased |= erased;
    }
}

static void erase_round_before(accesses_t *all, const event_t *retry)
{
    event_id id = retry->previous;
    for (unsigned left = retry->round_length; left > 0; left--) {
        if (all->of_event[id] >= 0)
            all->items[all->of_event[id]].attempt = all->items[all->of_event[id]].erased = true;
        id = all->graph->events[id].previous;
    }
}

/*
 * The search leaves out the iterations of a loop that repeat. That leaves a first attempt which
 * stands apart from its loop, as in a lock's fast path, and a failed trylock.
 */
static void find_attempts(accesses_t *all)
{
    for (shared_access_t *access = all->items; access < all->items + all->count; access++) {
        if (access->site == NO_SITE)
            continue;
        const event_t *event = &all->graph->events[access->event];
        if (event->retry)
            erase_round_before(all, event);
        if (access->writes)
            continue;
        bool changes = event_will_write(event) && event_written_value(event) != event->value;
        if (access->label == PLS_HINT)
            mark_attempt(all, access, true);
        else if (is_failed_update(event) || (!changes && is_read_again(all, access)))
            mark_attempt(all, access, access->label == PLS_LOOP);
    }
}

static int compare_addresses(const void *a, const void *b)
{
    const shared_access_t *first = *(const shared_access_t *const *)a;
    const shared_access_t *second = *(const shared_access_t *const *)b;
    if (first->address != second->address)
        return first->address < second->address ? -1 : 1;
    return first->step - second->step;
}

static void find_pairs(accesses_t *all)
{
    const shared_access_t **sorted = cli_alloc((size_t)all->count + 1, sizeof(void *));
    size_t count = 0;
    for (int32_t i = 0; i < all->count; i++)
        if (!all->items[i].erased)
            sorted[count++] = &all->items[i];
    qsort((void *)sorted, count, sizeof(void *), compare_addresses);
    all->pair_count = 0;
    for (size_t i = 0; i < count; i++) {
        const shared_access_t *a = sorted[i];
        for (size_t j = i + 1; j < count && sorted[j]->address < a->address + a->size; j++) {
            if (sorted[j]->thread == a->thread || !(a->writes || sorted[j]->writes))
                continue;
            ARRAY_RESERVE(all->pairs, all->pair_capacity, all->pair_count + 1);
            all->pairs[all->pair_count++] = (conflict_pair_t){a, sorted[j]};
        }
    }
    free((void *)sorted);
}

void accesses_collect(accesses_t *accesses, const execution_t *execution, const sites_t *sites,
                      int level)
{
    const graph_t *graph = accesses->graph = execution->graph;
    accesses->count = 0;
    ARRAY_RESERVE(accesses->of_event, accesses->event_capacity, graph->count);
    for (event_id id = 0; id < graph->count; id++)
        accesses->of_event[id] = -1;
    for (step_id id = 0; id < execution->step_count; id++)
        if (is_access(execution, &execution->steps[id]))
            add_access(accesses, &execution->steps[id], id, sites, level);
    find_attempts(accesses);
    for (int32_t i = 0; level < 3 && i < accesses->count; i++)
        accesses->items[i].erased = false;
    find_pairs(accesses);
}

const shared_access_t *accesses_of_event(const accesses_t *accesses, event_id event)
{
    int32_t index = accesses->of_event[event];
    return index < 0 || accesses->items[index].erased ? NULL : &accesses->items[index];
}

static bool is_left_out(const accesses_t *all, event_id write, bool any_attempt)
{
    if (write == NO_EVENT || all->of_event[write] < 0)
        return false;
    const shared_access_t *access = &all->items[all->of_event[write]];
    return any_attempt ? access->attempt : access->erased;
}

event_id accesses_source(const accesses_t *accesses, const shared_access_t *read, bool any_attempt)
{
    const event_t *events = accesses->graph->events;
    event_id write = events[read->event].source;
    while (is_left_out(accesses, write, any_attempt))
        write = events[events[write].previous].source;
    return write;
}

void accesses_free(accesses_t *accesses)
{
    free(accesses->items);
    free(accesses->of_event);
    free(accesses->pairs);
}
