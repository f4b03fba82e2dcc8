#include "check/analyses/labels/paths.h"

#include "support/memory.h"

#include <stdlib.h>
#include <string.h>

enum {
    EVERY_LOCATION = -1
};

typedef struct {
    const accesses_t *accesses;
    view_t *reached; /* For each event: what has a path to it with program order on the way. */
    /* Non-ordering accesses cross threads only on these two locations. */
    int32_t own_location, also_location;
} paths_t;

/* The program relies on no order of failed attempts, or of accesses with other relaxed labels. */
static bool carries_order(const shared_access_t *access)
{
    return access->site != NO_SITE && !access->attempt &&
           (access->label == PLS_NONORDERING || access->label == PLS_NONSYNC ||
            label_is_sync(access->label));
}

static const event_t *event_of(const paths_t *paths, const shared_access_t *access)
{
    return &paths->accesses->graph->events[access->event];
}

/* Puts the earlier access first, and returns whether a path may run along the pair. */
static bool orient(const paths_t *paths, conflict_pair_t *pair)
{
    if (!carries_order(pair->a) || !carries_order(pair->b))
        return false;
    const graph_t *graph = paths->accesses->graph;
    const event_t *a = event_of(paths, pair->a), *b = event_of(paths, pair->b);
    if (graph_coherence_key(graph, a) > graph_coherence_key(graph, b))
        *pair = (conflict_pair_t){pair->b, pair->a};
    return a->location == b->location;
}

static bool is_open(const paths_t *paths, conflict_pair_t pair)
{
    int32_t location = event_of(paths, pair.a)->location;
    return (pair.a->label != PLS_NONORDERING && pair.b->label != PLS_NONORDERING) ||
           paths->also_location == EVERY_LOCATION || location == paths->own_location ||
           location == paths->also_location;
}

/* Extends the paths that reach one event to another. Returns whether that was news. */
static bool extend(paths_t *paths, event_id from, event_id to, bool with_itself)
{
    const event_t *start = &paths->accesses->graph->events[from];
    view_t before = paths->reached[to];
    view_join(&paths->reached[to], &paths->reached[from]);
    if (with_itself)
        view_raise(&paths->reached[to], start->thread, start->time);
    return memcmp(&before, &paths->reached[to], sizeof before) != 0;
}

static bool extend_all(paths_t *paths)
{
    const graph_t *graph = paths->accesses->graph;
    bool news = false;
    for (event_id id = 0; id < graph->count; id++) {
        const event_t *event = &graph->events[id];
        if (event->previous != NO_EVENT)
            news |= extend(paths, event->previous, id, true);
        if (!event_is_access(event) && event->source != NO_EVENT)
            news |= extend(paths, event->source, id, true);
    }
    for (int32_t i = 0; i < paths->accesses->pair_count; i++) {
        conflict_pair_t pair = paths->accesses->pairs[i];
        if (!orient(paths, &pair) || !is_open(paths, pair))
            continue;
        news |= extend(paths, pair.a->event, pair.b->event, false);
        event_id next = event_of(paths, pair.b)->next;
        if (next != NO_EVENT)
            news |= extend(paths, pair.a->event, next, true);
    }
    return news;
}

static void find_paths(paths_t *paths, int32_t own_location, int32_t also_location)
{
    paths->own_location = own_location;
    paths->also_location = also_location;
    memset(paths->reached, 0, (size_t)paths->accesses->graph->count * sizeof *paths->reached);
    while (extend_all(paths)) {
    }
}

static bool has_path(const paths_t *paths, conflict_pair_t pair)
{
    return view_has(&paths->reached[pair.b->event], event_of(paths, pair.a));
}

/* A non-ordering access whose location gives the pair a path or, if it takes several, any. */
static const shared_access_t *find_culprit(paths_t *paths, conflict_pair_t ordered)
{
    const accesses_t *all = paths->accesses;
    int32_t own_location = event_of(paths, ordered.a)->location;
    const shared_access_t *culprit = NULL;
    for (int32_t i = 0; i < all->pair_count; i++) {
        conflict_pair_t pair = all->pairs[i];
        paths->also_location = own_location;
        if (!orient(paths, &pair) || is_open(paths, pair))
            continue;
        culprit = pair.a->label == PLS_NONORDERING ? pair.a : pair.b;
        find_paths(paths, own_location, event_of(paths, culprit)->location);
        if (has_path(paths, ordered))
            break;
    }
    return culprit;
}

static const shared_access_t *check_location(paths_t *narrow, const paths_t *wide, int32_t location,
                                             conflict_pair_t *ordered)
{
    const accesses_t *all = wide->accesses;
    bool found_paths = false;
    for (int32_t i = 0; i < all->pair_count; i++) {
        *ordered = all->pairs[i];
        if (!orient(wide, ordered) || event_of(wide, ordered->a)->location != location ||
            !has_path(wide, *ordered))
            continue;
        if (!found_paths)
            find_paths(narrow, location, location);
        found_paths = true;
        if (!has_path(narrow, *ordered))
            return find_culprit(narrow, *ordered);
    }
    return NULL;
}

const shared_access_t *paths_find_ordering(const accesses_t *accesses, conflict_pair_t *ordered)
{
    bool any = false;
    for (int32_t i = 0; i < accesses->count; i++)
        any |= accesses->items[i].label == PLS_NONORDERING;
    if (!any)
        return NULL;

    size_t events = (size_t)accesses->graph->count;
    paths_t wide = {accesses, cli_alloc(events, sizeof(view_t)), 0, 0};
    paths_t narrow = {accesses, cli_alloc(events, sizeof(view_t)), 0, 0};
    find_paths(&wide, EVERY_LOCATION, EVERY_LOCATION);
    const shared_access_t *culprit = NULL;
    for (int32_t i = 0; i < accesses->graph->location_count && !culprit; i++)
        culprit = check_location(&narrow, &wide, i, ordered);
    free(wide.reached);
    free(narrow.reached);
    return culprit;
}
