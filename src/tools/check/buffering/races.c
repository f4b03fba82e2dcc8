#include "check/buffering/races.h"

#include "check/buffering/cut.h"
#include "check/models/memory_model.h"

void races_locate(uint64_t race, model_place_t *read, model_place_t *write)
{
    *read = model_place(model_code_start() + (uintptr_t)(race >> 32));
    *write = model_place(model_code_start() + (uint32_t)race);
}

/* What happens before the writes that the new one must follow in coherence order. */
static view_t overwritten_by(const graph_t *graph, event_id latest)
{
    view_t view = {{0}};
    for (event_id id = latest; id != NO_EVENT; id = graph->events[id].co_before)
        view_join(&view, &graph->events[id].happened);
    return view;
}

/*
 * A promise that no execution keeps could breed values without end, each the cause of the next. So
 * nothing is learnt under a promise until it has been kept once.
 */
static bool rests_on_kept_promises(const offers_t *offers, const graph_t *graph)
{
    for (unsigned t = 0; t < graph->threads; t++)
        if (graph->first[t] != NO_EVENT && graph->events[graph->first[t]].by_proxy &&
            !offers->items[graph_offer_of(graph, t)->operand].was_kept)
            return false;
    return true;
}

static void learn(execution_t *execution, event_id read)
{
    offers_t *offers = &execution->offers;
    const graph_t *graph = execution->graph;
    if (graph->model->load_buffering == BUFFERING_ASSUMED_AWAY) {
        uint64_t race = (uint64_t)(graph->events[read].pc - model_code_start()) << 32 |
                        (graph->events[graph->count - 1].pc - model_code_start());
        offers->race = race > offers->race ? race : offers->race;
    } else if (rests_on_kept_promises(offers, graph)) {
        cut_offer(execution, read);
    } else {
        offers->has_ignored = true;
    }
}

void races_examine(execution_t *execution)
{
    const graph_t *graph = execution->graph;
    const event_t *write = &graph->events[graph->count - 1];
    bool updates = event_is_update(write), has_looked = false;
    event_id follows = NO_EVENT;
    view_t too_early = {{0}};
    for (event_id id = write->earlier_access; id != NO_EVENT;
         id = graph->events[id].earlier_access) {
        const event_t *read = &graph->events[id];
        if (read->kind != EVENT_READ || view_has(&write->happened, read) ||
            !view_has(&write->causes, read) || event_is_kernel(read))
            continue;
        if (!has_looked) {
            follows = updates ? graph->events[write->previous].source
                              : graph_coherence_floor(graph, graph->count - 1);
            too_early = overwritten_by(graph, follows);
            has_looked = true;
        }
        if (!view_has(&too_early, read) &&
            (!updates ||
             graph_rank(graph, graph_coherence_floor(graph, id)) <= graph_rank(graph, follows)))
            learn(execution, id);
    }
}
