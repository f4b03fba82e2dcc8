#include "check/output/explain.h"

#include "check/output/reordering.h"
#include "check/output/spell.h"
#include "check/output/trace_rows.h"
#include "support/text.h"

#include <stdlib.h>
#include <string.h>

static char *describe_stop(const trace_t *trace, const fault_t *fault)
{
    const trace_row_t *row = &trace->rows[trace_row_of_step(trace, fault->step)];
    static const char repeats_kind[] = "assertion failed: ";
    size_t skipped = sizeof repeats_kind - 1;
    char *message = cli_printable(
        fault->message + (strncmp(fault->message, repeats_kind, skipped) == 0 ? skipped : 0));
    char *text = cli_format("%s in %s at %s:%u: %s", spell_fault(fault->kind),
                            spell_thread(row->thread), spell_file(row->file), row->line, message);
    free(message);
    return text;
}

static char *owned_phrase(const trace_t *trace, const execution_t *execution, step_id id)
{
    const step_t *step = &execution->steps[id];
    char *phrase = trace_row_phrase(trace, step->kind == STEP_EVENT
                                               ? trace_row_of_event(trace, execution, step->event)
                                               : trace_row_of_step(trace, id));
    char *text = cli_format("%s's %s", spell_thread(step->thread), phrase);
    free(phrase);
    return text;
}

static char *describe_conflict(const trace_t *trace, const execution_t *execution,
                               const fault_t *fault)
{
    const char *kind = spell_fault(fault->kind);
    char *second = owned_phrase(trace, execution, fault->step), *text;
    if (fault->other == NO_STEP) {
        text = cli_format("%s: %s %s", kind, second,
                          fault->kind == FAULT_UNINITIALIZED
                              ? "finds bytes from malloc() that nothing has set"
                              : "is to a stack frame that has returned");
        free(second);
        return text;
    }
    char *first = owned_phrase(trace, execution, fault->other);
    const step_t *other = &execution->steps[fault->other];
    if (other->kind == STEP_FREE || other->kind == STEP_RETURN)
        text = cli_format("%s: %s comes after %s", kind, second, first);
    else if (fault->kind == FAULT_USE_AFTER_FREE || fault->kind == FAULT_USE_AFTER_RETURN)
        text = cli_format("%s: %s may come after %s", kind, first, second);
    else
        text = cli_format("%s: nothing orders %s and %s", kind, first, second);
    free(first);
    free(second);
    return text;
}

static step_id last_step_of(const execution_t *execution, unsigned thread, event_id event)
{
    for (step_id id = execution->step_count - 1; id >= 0; id--) {
        const step_t *step = &execution->steps[id];
        if (step->thread == thread &&
            (event == NO_EVENT || (step->kind == STEP_EVENT && step->event == event)))
            return id;
    }
    return NO_STEP;
}

/* The step that shows where a thread hangs; NO_STEP if it has finished or waits to join. */
static step_id hanging_step(const execution_t *execution, unsigned thread)
{
    const thread_t *self = &execution->threads[thread];
    const graph_t *graph = execution->graph;
    if (self->status == THREAD_STUCK)
        return last_step_of(execution, thread, NO_EVENT);
    if (self->status == THREAD_ASLEEP)
        return last_step_of(execution, thread,
                            row_event(graph, graph->events[self->last].previous));
    if (self->status != THREAD_WAITING && self->status != THREAD_CYCLING)
        return NO_STEP;
    event_id id = self->last;
    while (id != self->round && graph->events[id].kind != EVENT_READ)
        id = graph->events[id].previous;
    return last_step_of(execution, thread, row_event(graph, id));
}

static void describe_hanging(cli_strings *parts, const trace_t *trace, step_id step,
                             thread_status_t status)
{
    int index = trace_row_of_step(trace, step);
    const trace_row_t *row = &trace->rows[index];
    const char *thread = spell_thread(row->thread), *file = spell_file(row->file);
    if (status == THREAD_STUCK || !row->variable)
        cli_strings_addf(parts, "%s is in an endless loop (step %d, %s:%u)", thread, index + 1,
                         file, row->line);
    else if (status == THREAD_ASLEEP)
        cli_strings_addf(parts, "%s sleeps on %s and nobody wakes it (step %d, %s:%u)", thread,
                         row->variable, index + 1, file, row->line);
    else
        cli_strings_addf(parts, "%s waits for ever on %s (step %d, %s:%u)", thread, row->variable,
                         index + 1, file, row->line);
}

static trace_t *trace_hang(execution_t *execution)
{
    step_id steps[MAX_THREADS] = {0};
    thread_status_t statuses[MAX_THREADS];
    size_t count = 0;
    for (unsigned t = 0; t < execution->thread_count; t++) {
        statuses[count] = execution->threads[t].status;
        steps[count] = hanging_step(execution, t);
        count += steps[count] != NO_STEP;
    }
    trace_t *trace = trace_build(execution, steps, count, false);
    cli_strings parts = {0};
    for (size_t i = 0; i < count; i++)
        describe_hanging(&parts, trace, steps[i], statuses[i]);
    if (count == 0)
        cli_strings_add(&parts, "the threads wait to join each other");
    char *list = cli_strings_join(&parts, "; ", "; ");
    trace->headline = cli_format("hang: %s", list);
    free(list);
    cli_strings_free(&parts);
    return trace;
}

/* A step inside a futex call, or the second half of an update, is shown by another's row. */
static step_id shown_step(const execution_t *execution, step_id id)
{
    const step_t *step = &execution->steps[id];
    if (step->kind != STEP_EVENT)
        return id;
    event_id shown = row_event(execution->graph, step->event);
    return last_step_of(execution, execution->graph->events[shown].thread, shown);
}

trace_t *explain_fault(execution_t *execution, const fault_t *fault)
{
    trace_t *trace;
    if (fault->kind == FAULT_HANG) {
        trace = trace_hang(execution);
    } else {
        step_id marked[2] = {shown_step(execution, fault->step)};
        if (fault->other != NO_STEP)
            marked[1] = shown_step(execution, fault->other);
        bool stops = fault->kind == FAULT_ASSERTION || fault->kind == FAULT_CRASH ||
                     fault->kind == FAULT_MISUSE;
        trace = trace_build(execution, marked, fault->other != NO_STEP ? 2 : 1,
                            stops || fault->other != NO_STEP || fault->kind == FAULT_UNINITIALIZED);
        trace->headline =
            stops ? describe_stop(trace, fault) : describe_conflict(trace, execution, fault);
    }
    trace->explanation = reordering_explain(trace, execution, fault);
    return trace;
}
