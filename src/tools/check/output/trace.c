#include "check/output/trace.h"

#include "check/explore/replay.h"
#include "check/output/spell.h"
#include "check/output/trace_rows.h"
#include "support/hash.h"
#include "support/text.h"

#include <stdlib.h>
#include <string.h>

enum {
    ROWS_AT_EACH_END = 150,
    SHARING_SLOTS = 1 << 16, /* A collision only shows a row that could have been left out. */
    SHARING_WORDS = 64,      /* How much of a large access counts. */
    DEEPEST_CALL = 64,
};

typedef struct {
    step_id step;
    int32_t position;
    bool marked;
} pick_t;

typedef struct {
    const execution_t *execution;
    const step_id *marked;
    size_t marked_count;
    view_t view;
    step_id last_step[MAX_THREADS]; /* Plain steps up to here count too, if outside the view. */
    uint32_t *sharers, *writers;    /* Sets of threads, by a hash of the word. */
} selection_t;

typedef struct {
    trace_t *trace;
    step_t *steps; /* From before the replay, when the values of writes are known. */
} naming_t;

/* Adds `threads` to those that touch a step's memory, and returns them all. */
static uint32_t share(uint32_t *sharers, const step_t *step, uint32_t threads)
{
    uint32_t all = 0;
    for (size_t word = 0; word < SHARING_WORDS && word * sizeof(uint64_t) < step->size; word++) {
        uint32_t *slot = &sharers[hash_mix(0, step->address / 8 + word) % SHARING_SLOTS];
        all |= *slot |= threads;
    }
    return all;
}

static void choose_extent(selection_t *selection, bool only_causes)
{
    const execution_t *execution = selection->execution;
    for (unsigned t = 0; t < MAX_THREADS; t++) {
        selection->view.of[t] = only_causes ? 0 : INT16_MAX;
        selection->last_step[t] = NO_STEP;
    }
    for (size_t i = 0; i < selection->marked_count; i++) {
        const step_t *step = &execution->steps[selection->marked[i]];
        view_join(&selection->view, &execution->graph->events[step->event].causes);
        if (selection->marked[i] > selection->last_step[step->thread])
            selection->last_step[step->thread] = selection->marked[i];
    }
    for (event_id id = 0; id < execution->graph->count; id++)
        if (execution->graph->events[id].role == ROLE_FULFIL)
            view_join(&selection->view, &execution->graph->events[id].causes);
}

static void find_sharing(const selection_t *selection)
{
    const execution_t *execution = selection->execution;
    for (step_id id = 0; id < execution->step_count; id++) {
        const step_t *step = &execution->steps[id];
        share(selection->sharers, step, 1U << step->thread);
        if (step->kind != STEP_READ)
            share(selection->writers, step, 1U << step->thread);
    }
}

static bool is_set_up(const selection_t *selection, const step_t *step)
{
    return selection->execution->config->hide_set_up && share(selection->writers, step, 0) <= 1;
}

static bool is_marked(const selection_t *selection, step_id id)
{
    for (size_t i = 0; i < selection->marked_count; i++)
        if (selection->marked[i] == id)
            return true;
    return false;
}

static bool is_shown(const selection_t *selection, step_id id)
{
    const step_t *step = &selection->execution->steps[id];
    if (step->kind == STEP_MARK ||
        (step->time > selection->view.of[step->thread] && id > selection->last_step[step->thread]))
        return false;
    if (step->kind == STEP_EVENT)
        return row_shows_event(&selection->execution->graph->events[step->event]);
    if (step->kind == STEP_RETURN)
        return is_marked(selection, id);
    return step->kind == STEP_STOP || is_marked(selection, id) ||
           (share(selection->sharers, step, 0) != 1U << step->thread &&
            !is_set_up(selection, step));
}

static int compare_picks(const void *left, const void *right)
{
    const pick_t *a = left, *b = right;
    return a->position != b->position ? a->position - b->position : a->step - b->step;
}

static void keep_both_ends(trace_t *trace, const pick_t *picks, int count,
                           const execution_t *execution)
{
    trace->rows = cli_alloc((size_t)count + 1, sizeof *trace->rows);
    for (int i = 0; i < count; i++) {
        if (i >= ROWS_AT_EACH_END && i < count - ROWS_AT_EACH_END && !picks[i].marked) {
            trace->omitted++;
            continue;
        }
        trace->rows[trace->row_count++] =
            (trace_row_t){.step = picks[i].step,
                          .thread = execution->steps[picks[i].step].thread,
                          .source = NO_ROW,
                          .overwrites = NO_ROW,
                          .marked = picks[i].marked};
    }
}

static void pick_rows(trace_t *trace, const selection_t *selection)
{
    const execution_t *execution = selection->execution;
    interleaving_t order = interleave(execution->graph, &selection->view);
    memcpy(trace->cycle, order.cycle, sizeof trace->cycle);
    trace->cycle_length = order.cycle_length;

    pick_t *picks = cli_alloc((size_t)execution->step_count + 1, sizeof *picks);
    int count = 0;
    for (step_id id = 0; id < execution->step_count; id++) {
        if (!is_shown(selection, id))
            continue;
        const step_t *step = &execution->steps[id];
        /* The step at which a fault showed reads best at the very end. */
        bool ends = step->kind != STEP_EVENT && id == selection->last_step[step->thread] &&
                    step->time > selection->view.of[step->thread];
        picks[count++] = (pick_t){id, ends ? execution->graph->count : order.positions[step->event],
                                  is_marked(selection, id)};
    }
    qsort(picks, (size_t)count, sizeof *picks, compare_picks);
    keep_both_ends(trace, picks, count, execution);
    free(picks);
    free(order.positions);
}

static void name_step(void *observer, execution_t *execution, step_id id)
{
    const naming_t *naming = observer;
    int index = trace_row_of_step(naming->trace, id);
    if (index == NO_ROW)
        return;
    trace_row_t *row = &naming->trace->rows[index];
    row_describe(row, execution, &naming->steps[id]);
    if (!naming->trace->functions[row->thread]) {
        model_place_t places[DEEPEST_CALL];
        size_t depth = model_backtrace(row->thread, places, DEEPEST_CALL);
        naming->trace->functions[row->thread] = cli_printable(places[depth - 1].function);
    }
}

static void name_rows(trace_t *trace, execution_t *execution)
{
    naming_t naming = {trace, cli_alloc((size_t)execution->step_count + 1, sizeof(step_t))};
    memcpy(naming.steps, execution->steps, (size_t)execution->step_count * sizeof(step_t));
    execution->on_step = name_step;
    execution->observer = &naming;
    execution_replay(execution);
    execution->on_step = NULL;
    execution->observer = NULL;
    free(naming.steps);
}

int trace_row_of_step(const trace_t *trace, step_id step)
{
    for (int i = 0; i < trace->row_count; i++)
        if (trace->rows[i].step == step)
            return i;
    return NO_ROW;
}

int trace_row_of_event(const trace_t *trace, const execution_t *execution, event_id event)
{
    event = row_event(execution->graph, event);
    for (int i = 0; i < trace->row_count; i++) {
        const step_t *step = &execution->steps[trace->rows[i].step];
        if (step->kind == STEP_EVENT && step->event == event)
            return i;
    }
    return NO_ROW;
}

/* The row of the write that left a step's memory as it found it, among the steps before `end`. */
static int row_of_memory(const trace_t *trace, const execution_t *execution, const step_t *read,
                         step_id end)
{
    const graph_t *graph = execution->graph;
    event_id latest = NO_EVENT;
    for (step_id id = end - 1; id >= 0; id--) {
        const step_t *step = &execution->steps[id];
        const event_t *event = &graph->events[step->event];
        if (step->address >= read->address + read->size ||
            read->address >= step->address + step->size)
            continue;
        if (step->kind == STEP_WRITE && latest == NO_EVENT)
            return trace_row_of_step(trace, id);
        if (step->kind == STEP_WRITE)
            break;
        bool own_location =
            read->kind == STEP_EVENT && event->location == graph->events[read->event].location;
        if (step->kind == STEP_EVENT && event->kind == EVENT_WRITE && !own_location &&
            event->rank > graph_rank(graph, latest))
            latest = step->event;
    }
    return latest == NO_EVENT ? INITIAL_VALUE : trace_row_of_event(trace, execution, latest);
}

static void link_row(const trace_t *trace, const execution_t *execution, trace_row_t *row)
{
    const step_t *step = &execution->steps[row->step];
    const event_t *event = graph_request(execution->graph, &execution->graph->events[step->event]);
    if (step->kind == STEP_READ)
        row->source = row_of_memory(trace, execution, step, row->step);
    if (step->kind != STEP_EVENT || event->role == ROLE_WAKE_DEQUEUE || event->role == ROLE_MERGE)
        return;
    if (event->role == ROLE_SLEEP_WAIT && event->value == event->expected)
        return;
    if (event->kind == EVENT_READ && event->source == NO_EVENT)
        row->source = row_of_memory(trace, execution, step, row->step);
    else if (event->kind == EVENT_READ)
        row->source = trace_row_of_event(trace, execution, event->source);
    else if (event->kind == EVENT_WRITE)
        row->overwrites = trace_row_of_event(trace, execution, event->co_before);
}

trace_t *trace_build(execution_t *execution, const step_id *marked, size_t marked_count,
                     bool only_causes)
{
    trace_t *trace = cli_alloc(1, sizeof *trace);
    selection_t selection = {.execution = execution,
                             .marked = marked,
                             .marked_count = marked_count,
                             .sharers = cli_alloc(SHARING_SLOTS, sizeof(uint32_t)),
                             .writers = cli_alloc(SHARING_SLOTS, sizeof(uint32_t))};
    choose_extent(&selection, only_causes);
    find_sharing(&selection);
    pick_rows(trace, &selection);
    free(selection.sharers);
    free(selection.writers);
    name_rows(trace, execution);
    for (int i = 0; i < trace->row_count; i++)
        link_row(trace, execution, &trace->rows[i]);
    return trace;
}

void trace_free(trace_t *trace)
{
    if (!trace)
        return;
    for (trace_row_t *row = trace->rows; row < trace->rows + trace->row_count; row++) {
        free(row->variable);
        free(row->read);
        free(row->written);
        free(row->remark);
        free(row->file);
        free(row->function);
    }
    for (unsigned t = 0; t < MAX_THREADS; t++)
        free(trace->functions[t]);
    free(trace->rows);
    free(trace->headline);
    free(trace->explanation);
    free(trace);
}

char *trace_row_phrase(const trace_t *trace, int index)
{
    if (index < 0)
        return cli_format("%s", "access (not shown)");
    const trace_row_t *row = &trace->rows[index];
    const char *link = row->written && !row->read ? " to " : " of ";
    return cli_format("%s%s%s (step %d, %s:%u)", row->operation, row->variable ? link : "",
                      row->variable ? row->variable : "", index + 1, spell_file(row->file),
                      row->line);
}
