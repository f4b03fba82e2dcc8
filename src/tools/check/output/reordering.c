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
        const event_t *event = graph_request(graph, &graph->events[id]);
        model_order_t order =
            graph->model->port ? port_order(graph->model->port, event) : event->order;
        bool fence = event->kind == EVENT_FENCE;
        between.drain |= machine_drains(event);
        between.seq_cst_fence |= fence && event->order == MODEL_SEQ_CST;
        between.release |= (fence || id == pair.later) && order_releases(order);
        between.acquire |= (fence || id == pair.earlier) && order_acquires(order);
        if (id == pair.later)
            return between;
    }
}

/* A stronger order for one event of a pair. */
typedef struct {
    const char *text;      /* NULL if the model keeps the pair in order already. */
    const event_t *access; /* NULL for a fence between them. */
    model_order_t order;
} remedy_t;

static remedy_t remedy(const graph_t *graph, event_pair_t pair)
{
    const event_t *earlier = graph_request(graph, &graph->events[pair.earlier]);
    const event_t *later = graph_request(graph, &graph->events[pair.later]);
    const remedy_t none = {0};
    bool loads_swap =
        graph->model == &rmo_model && earlier->kind == EVENT_READ && later->kind == EVENT_READ;
    if (!event_is_access(earlier) || !event_is_access(later) ||
        (earlier->address == later->address && !loads_swap))
        return none;
    between_t between = look_between(graph, pair);
    bool hardware = graph->model->loads_stay_in_order;
    bool keeps_stores = (hardware && graph->model != &pso_model) || graph->model == &pc_model;
    bool later_writes = later->kind == EVENT_WRITE || event_will_write(later);
    if (between.seq_cst_fence || (hardware && between.drain) ||
        ((hardware || graph->model == &pc_model) && earlier->kind == EVENT_READ &&
         !event_will_write(earlier)) ||
        (earlier->order == MODEL_SEQ_CST && later->order == MODEL_SEQ_CST))
        return none;
    if (earlier->kind == EVENT_READ &&
        (!event_will_write(earlier) || graph->events[pair.later].role == ROLE_FULFIL))
        return between.acquire || (later_writes && between.release)
                   ? none
                   : (remedy_t){"making the earlier one acquire would keep them in order", earlier,
                                MODEL_ACQUIRE};
    if (!later_writes)
        return (remedy_t){
            "only a seq_cst fence between them, or seq_cst on both, keeps a load behind a store",
            NULL, MODEL_SEQ_CST};
    return keeps_stores || between.release
               ? none
               : (remedy_t){"making the later one release would keep them in order", later,
                            MODEL_RELEASE};
}

/* The same in the terms of labels, and of the model's own instructions. */
static void explain_port(cli_strings *sentences, const memory_model_t *model, remedy_t advice)
{
    static const event_t fence = {.kind = EVENT_FENCE};
    if (!model->port)
        return;
    const port_row_t *row =
        port_row_for(model->port, advice.access ? advice.access : &fence, advice.order);
    bool is_loop =
        advice.access && (advice.order == MODEL_ACQUIRE || !event_is_update(advice.access));
    cli_strings_addf(sentences, "Under %s that %s is \"%s\", which %s gives.", model->name,
                     advice.access ? order_name(advice.order) : "fence", row->text,
                     !advice.access ? "pls_fence(PLS_SYNC)"
                     : is_loop      ? "the label PLS_LOOP"
                                    : "the label PLS_SYNC, or a weakening of it,");
}

static char *phrase(const trace_t *trace, const execution_t *execution, event_id event)
{
    return trace_row_phrase(trace, trace_row_of_event(trace, execution, event));
}

/* Returns whether the pair can be to blame. */
static bool explain_pair(cli_strings *sentences, const trace_t *trace, const execution_t *execution,
                         event_pair_t pair, const char *opening)
{
    const graph_t *graph = execution->graph;
    remedy_t advice = remedy(graph, pair);
    if (!advice.text)
        return false;
    char *earlier = phrase(trace, execution, pair.earlier);
    char *later = phrase(trace, execution, pair.later);
    cli_strings_addf(sentences, "%s %s's %s took effect before its earlier %s: %s.", opening,
                     spell_thread(graph->events[pair.later].thread), later, earlier, advice.text);
    explain_port(sentences, graph->model, advice);
    if (advice.order == MODEL_ACQUIRE && graph->model->load_buffering == BUFFERING_ALLOWED)
        cli_strings_add(sentences,
                        "This verdict is cautious: the checker does not see every dependency. A "
                        "processor may keep the two in order if the later one depends "
                        "on the loaded value, unless the compiler removes that.");
    free(earlier);
    free(later);
    return true;
}

/* Each promised store passed the first load of its thread that it led to. */
static void explain_promises(cli_strings *sentences, const trace_t *trace,
                             const execution_t *execution)
{
    const graph_t *graph = execution->graph;
    for (event_id id = 0; id < graph->count; id++) {
        const event_t *join = &graph->events[id];
        if (join->role != ROLE_FULFIL)
            continue;
        event_id load = graph_offer_of(graph, (unsigned)join->value)->next;
        while (!view_has(&graph->events[load].causes, &graph->events[join->source]))
            load = graph->events[load].next;
        explain_pair(sentences, trace, execution, (event_pair_t){load, id},
                     "Reordered (load buffering):");
    }
}

static void explain_cycle(cli_strings *sentences, const trace_t *trace,
                          const execution_t *execution)
{
    const graph_t *graph = execution->graph;
    bool is_explained = false;
    for (unsigned i = 0; i < trace->cycle_length; i++)
        is_explained |= explain_pair(sentences, trace, execution, trace->cycle[i],
                                     is_explained ? "Or else" : "Reordered:");
    if (is_explained)
        return;
    cli_strings accesses = {0};
    for (unsigned i = 0; i < trace->cycle_length; i++) {
        char *later = phrase(trace, execution, trace->cycle[i].later);
        cli_strings_addf(&accesses, "%s's %s",
                         spell_thread(graph->events[trace->cycle[i].later].thread), later);
        free(later);
    }
    char *list = cli_strings_join(&accesses, ", ", " and ");
    cli_strings_addf(
        sentences,
        "Reordered: the threads did not all see the stores in one order, so no "
        "interleaving fits %s. Only seq_cst accesses or fences make all threads agree.",
        list);
    explain_port(sentences, graph->model, (remedy_t){"", NULL, MODEL_SEQ_CST});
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
    explain_promises(&sentences, trace, execution);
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
