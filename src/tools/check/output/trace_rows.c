#include "check/output/trace_rows.h"

#include "check/explore/futex.h"
#include "check/output/spell.h"
#include "support/text.h"

#include <stdlib.h>

bool row_shows_event(const event_t *event)
{
    if (event->by_proxy)
        return false;
    if (event_is_kernel(event))
        return event->role == ROLE_SLEEP_TEST || event->role == ROLE_SLEEP_WAIT ||
               (event->role == ROLE_WAKE_DEQUEUE && event->kind == EVENT_READ);
    if (event->kind == EVENT_WRITE)
        return !event_is_update(event);
    return event->kind != EVENT_START && event->kind != EVENT_FINISH;
}

event_id row_event(const graph_t *graph, event_id id)
{
    for (event_id join = 0; id != NO_EVENT && graph->events[id].by_proxy && join < graph->count;
         join++)
        if (graph->events[join].role == ROLE_FULFIL &&
            graph->events[join].value == graph->events[id].thread)
            return join;
    while (id != NO_EVENT && !row_shows_event(&graph->events[id]))
        id = graph->events[id].previous;
    return id;
}

static char *copy(const char *text)
{
    return cli_printable(text);
}

static char *spell_threads(uint32_t threads)
{
    cli_strings names = {0};
    for (unsigned t = 0; t < MAX_THREADS; t++)
        if (threads >> t & 1)
            cli_strings_add(&names, spell_thread(t));
    char *list = threads ? cli_strings_join(&names, ", ", " and ") : copy("nobody");
    char *text = cli_format("wakes %s", list);
    free(list);
    cli_strings_free(&names);
    return text;
}

static const char *sleep_outcome(const event_t *test)
{
    if (event_seen(test) != test->expected)
        return "changed";
    if (test->variant == 0)
        return "sleeps";
    return futex_timed_out(test) ? "times out" : "wakes spuriously";
}

static void describe_futex(trace_row_t *row, const event_t *event)
{
    if (event->role == ROLE_SLEEP_WAIT) {
        row->operation = event->value == event->expected ? "still asleep" : "woken";
    } else if (event->role == ROLE_SLEEP_TEST) {
        row->operation = "futex_wait";
        row->variable = spell_variable(event->address + event->offset, event->part);
        row->read = spell_value(event_seen(event), event->part);
        row->remark = copy(sleep_outcome(event));
    } else {
        row->operation = "futex_wake";
        row->variable = spell_variable(futex_word_of(event), event->size);
        row->remark = spell_threads(futex_chosen(event));
    }
}

static const char *access_name(const event_t *event)
{
    static const char *const updates[] = {
        [MODEL_EXCHANGE] = "exchange", [MODEL_ADD] = "fetch_add", [MODEL_SUB] = "fetch_sub",
        [MODEL_AND] = "fetch_and",     [MODEL_OR] = "fetch_or",   [MODEL_XOR] = "fetch_xor",
        [MODEL_NAND] = "fetch_nand",   [MODEL_NEGATE] = "negate",
    };
    if (event->role == ROLE_MERGE)
        return "store";
    if (event->role == ROLE_SIMPLE)
        return event->kind == EVENT_READ ? "load" : "store";
    return event->role == ROLE_CAS ? "cas" : updates[event->operation];
}

static void describe_access(trace_row_t *row, const event_t *event)
{
    row->operation = access_name(event);
    row->variable = spell_variable(event->address + event->offset, event->part);
    if (event->role != ROLE_MERGE)
        *(event->kind == EVENT_READ ? &row->read : &row->written) =
            spell_value(event_seen(event), event->part);
    if (event_will_write(event))
        row->written = spell_value(event_part(event, event_written_value(event)), event->part);
    else if (event->role == ROLE_CAS)
        row->remark = copy(event->variant != 0 ? "fails spuriously" : "fails");
}

static void describe_event(trace_row_t *row, const event_t *event)
{
    if (event_is_kernel(event)) {
        describe_futex(row, event);
    } else if (event->kind == EVENT_CREATE || event->kind == EVENT_JOIN) {
        row->operation = event->kind == EVENT_CREATE ? "create" : "join";
        row->variable = copy(spell_thread((unsigned)event->value));
    } else if (event->role == ROLE_LIGHT_FENCE || event->role == ROLE_HEAVY_FENCE) {
        row->operation = event->role == ROLE_LIGHT_FENCE ? "light fence" : "heavy fence";
    } else {
        row->order = order_name(event->role == ROLE_MERGE ? event->success_order : event->order);
        row->label = spell_label(event->label);
        if (event->kind == EVENT_FENCE)
            row->operation = "fence";
        else
            describe_access(row, event);
    }
}

static const char *stop_name(const model_event_t *call)
{
    if (call->kind == MODEL_ASSERTION)
        return "assertion fails";
    if (call->kind == MODEL_MISUSE)
        return "misuses the C library";
    return call->kind == MODEL_CRASH ? "crashes" : "loops for ever";
}

static void describe_plain(trace_row_t *row, const step_t *step)
{
    static const char *const names[] = {[STEP_READ] = "read",
                                        [STEP_WRITE] = "write",
                                        [STEP_MALLOC] = "malloc",
                                        [STEP_FREE] = "free"};
    bool accesses = step->kind == STEP_READ || step->kind == STEP_WRITE;
    row->operation = names[step->kind];
    row->variable = spell_variable(step->address, accesses ? step->size : 0);
    if (accesses && step->size <= sizeof step->value)
        *(step->kind == STEP_READ ? &row->read : &row->written) =
            spell_value(step->value, step->size);
    else if (step->size != 0)
        row->remark = cli_format("%zu bytes", step->size);
}

void row_describe(trace_row_t *row, const execution_t *execution, const step_t *step)
{
    model_place_t place;
    model_backtrace(step->thread, &place, 1);
    if (step->kind == STEP_RETURN)
        place = model_place(step->pc);
    row->file = copy(place.file);
    row->function = copy(place.function);
    row->line = place.line;
    if (step->kind == STEP_EVENT)
        describe_event(row,
                       graph_request(execution->graph, &execution->graph->events[step->event]));
    else if (step->kind == STEP_STOP)
        row->operation = stop_name(execution->threads[step->thread].call);
    else if (step->kind == STEP_RETURN)
        row->operation = "return";
    else
        describe_plain(row, step);
}

char *trace_row_text(const trace_row_t *row)
{
    const char *arrow = row->read ? " -> " : " = ";
    return cli_format("%s%s%s%s%s%s%s%s%s", row->operation, row->variable ? " " : "",
                      row->variable ? row->variable : "", row->read ? ": " : "",
                      row->read ? row->read : "", row->written ? arrow : "",
                      row->written ? row->written : "", row->remark ? ", " : "",
                      row->remark ? row->remark : "");
}
