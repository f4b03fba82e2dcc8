#include "check/output/reordering.h"

#include "check/models/store_buffer.h"
#include "check/output/spell.h"
#include "support/text.h"

#include <stdlib.h>

/* What lies between two events of a thread, the two included. */
typedef struct {
    bool drain, seq_cst_fence, release, acquire;
} between_t;

static between_t look_between(const graph_t *graph, event_pair_t pair)
{
    between_t between = {0};
    for (event_id id = pair.earlier;; id = graph->events[id].next) {
        const event_t *event = &graph->events[id];
        bool fence = event->kind == EVENT_FENCE;
        between.drain |= machine_drains(event);
        between.seq_cst_fence |= fence && event->order == MODEL_SEQ_CST;
        between.release |= (fence || id == pair.later) && order_releases(event->order);
        between.acquire |= (fence || id == pair.earlier) && order_acquires(event->order);
        if (id == pair.later)
            return between;
    }
}

/* What would keep a pair in order, or NULL if the model already does. */
static const char *remedy(const graph_t *graph, event_pair_t pair)
{
    const event_t *earlier = &graph->events[pair.earlier], *later = &graph->events[pair.later];
    if (!event_is_access(earlier) || !event_is_access(later) || earlier->address == later->address)
        return NULL;
    between_t between = look_between(graph, pair);
    bool hardware = graph->model->loads_stay_in_order;
    bool later_writes = later->kind == EVENT_WRITE || event_will_write(later);
    if (between.seq_cst_fence || (hardware && (between.drain || earlier->kind == EVENT_READ)) ||
        (earlier->order == MODEL_SEQ_CST && later->order == MODEL_SEQ_CST))
        return NULL;
    if (earlier->kind == EVENT_READ && !event_will_write(earlier))
        return between.acquire || (later_writes && between.release)
                   ? NULL
                   : "making the earlier one acquire would keep them in order";
    if (!later_writes)
        return "only a seq_cst fence between them, or seq_cst on both, keeps a load behind a store";
    bool stores_pass = !hardware || graph->model == &pso_model;
    return stores_pass && !between.release ? "making the later one release would keep them in order"
                                           : NULL;
}

static char *phrase(const trace_t *trace, const execution_t *execution, event_id event)
{
    return trace_row_phrase(trace, trace_row_of_event(trace, execution, event));
}

static void explain_cycle(cli_strings *sentences, const trace_t *trace,
                          const execution_t *execution)
{
    const graph_t *graph = execution->graph;
    for (unsigned i = 0; i < trace->cycle_length; i++) {
        event_pair_t pair = trace->cycle[i];
        const char *advice = remedy(graph, pair);
        if (!advice)
            continue;
        char *earlier = phrase(trace, execution, pair.earlier);
        char *later = phrase(trace, execution, pair.later);
        cli_strings_addf(sentences, "%s %s's %s took effect before its earlier %s: %s.",
                         sentences->count == 0 ? "Reordered:" : "Or else",
                         spell_thread(graph->events[pair.later].thread), later, earlier, advice);
        free(earlier);
        free(later);
    }
    if (sentences->count != 0)
        return;
    cli_strings accesses = {0};
    for (unsigned i = 0; i < trace->cycle_length; i++) {
        char *later = phrase(trace, execution, trace->cycle[i].later);
        cli_strings_addf(&accesses, "%s's %s",
                         spell_thread(graph->events[trace->cycle[i].later].thread), later);
        free(later);
    }
    char *list = cli_strings_join(&accesses, ", ", " and ");
    cli_strings_addf(sentences,
                     "Reordered: the threads did not all see the stores in one order, so no "
                     "interleaving fits %s. Only seq_cst makes all threads agree.",
                     list);
    free(list);
    cli_strings_free(&accesses);
}

/* The read at which a chain from `first` to `second` stopped carrying happens-before. */
static event_id broken_link(const graph_t *graph, const step_t *first, const step_t *second)
{
    const view_t *causes = &graph->events[second->event].causes;
    event_id link = NO_EVENT;
    for (event_id id = 0; id < graph->count; id++) {
        const event_t *read = &graph->events[id];
        if (read->kind == EVENT_READ && read->source != NO_EVENT && view_has(causes, read) &&
            graph->events[read->source].happened.of[first->thread] >= first->time &&
            read->happened.of[first->thread] < first->time &&
            (link == NO_EVENT || read->thread == second->thread))
            link = id;
    }
    return link;
}

static void explain_race(cli_strings *sentences, const trace_t *trace, const execution_t *execution,
                         const fault_t *fault)
{
    const graph_t *graph = execution->graph;
    const step_t *first = &execution->steps[fault->other];
    event_id link = broken_link(graph, first, &execution->steps[fault->step]);
    if (link == NO_EVENT)
        return;
    const event_t *read = &graph->events[link], *write = &graph->events[read->source];
    bool released = write->released.of[first->thread] >= first->time;
    bool acquired = order_acquires(read->order) || graph->model->loads_stay_in_order;
    const char *lack = released   ? "the read does not acquire"
                       : acquired ? "the write does not release"
                                  : "the write does not release and the read does not acquire";
    char *reader = phrase(trace, execution, link), *writer = phrase(trace, execution, read->source);
    cli_strings_addf(sentences,
                     "%s's %s saw %s's %s, but %s, so the two accesses can be reordered past them.",
                     spell_thread(read->thread), reader, spell_thread(write->thread), writer, lack);
    free(reader);
    free(writer);
}

char *reordering_explain(const trace_t *trace, const execution_t *execution, const fault_t *fault)
{
    cli_strings sentences = {0};
    if (trace->cycle_length != 0)
        explain_cycle(&sentences, trace, execution);
    if (fault->other != NO_STEP && execution->steps[fault->other].kind != STEP_FREE &&
        execution->steps[fault->other].kind != STEP_RETURN)
        explain_race(&sentences, trace, execution, fault);
    if (sentences.count == 0)
        cli_strings_add(&sentences, "Nothing was reordered: the steps can happen in the order "
                                    "shown, even under sequential consistency.");
    if (fault->other != NO_STEP &&
        (execution->steps[fault->step].is_volatile || execution->steps[fault->other].is_volatile))
        cli_strings_add(&sentences,
                        "In C a volatile access is not atomic. If this code relies on the hardware "
                        "to make it so, use --volatile-atomic, with --model tso for x86.");
    if (execution->lifetimes.reuser != REUSE_NONE)
        cli_strings_add(
            &sentences,
            "It takes malloc() to give out an address that was freed, as the real one may.");
    char *text = cli_strings_join(&sentences, "\n", "\n");
    cli_strings_free(&sentences);
    return text;
}
