#include "simulator/htm.h"

#include "simulator/trace.h"

void sim_htm_begin(sim_run_t *run, sim_core_t *core)
{
    core->tx.state = SIM_TX_ACTIVE;
    core->tx.outcome = SIM_TX_COMMITTED;
    sim_trace_note(run, core, "begins");
}

static void clear_marks(sim_tx_t *tx)
{
    for (sim_mark_t *mark = tx->marks; mark < tx->marks + tx->mark_count; mark++) {
        LIST_REMOVE(mark, link);
        if (mark->line->written_mark == mark)
            mark->line->written_mark = NULL;
    }
    tx->mark_count = 0;
    tx->write_count = 0;
}

void sim_htm_abort(sim_run_t *run, sim_core_t *core, enum sim_tx_outcome cause, sim_time_t now)
{
    sim_tx_t *tx = &core->tx;

    if (tx->state != SIM_TX_ACTIVE)
        return;
    /* A line that it has taken holds values that never were. */
    for (const sim_mark_t *mark = tx->marks; mark < tx->marks + tx->mark_count; mark++)
        if (mark->line->written_mark == mark && mark->line->owner == core->cache)
            sim_line_discard(mark->line);
    clear_marks(tx);
    tx->state = SIM_TX_ABORTED;
    tx->outcome = cause;
    run->traffic.aborts[cause]++;
    sim_trace_abort(run, core, now);
}

static sim_mark_t *find_mark(sim_tx_t *tx, const sim_line_t *line)
{
    for (sim_mark_t *mark = tx->marks; mark < tx->marks + tx->mark_count; mark++)
        if (mark->line == line)
            return mark;
    return NULL;
}

bool sim_htm_admit(sim_run_t *run, sim_core_t *core, const sim_line_t *line, sim_time_t now)
{
    sim_tx_t *tx = &core->tx;
    const sim_mark_t *writer = line->written_mark;

    if (tx->mark_count == run->machine->capacity && find_mark(tx, line) == NULL)
        sim_htm_abort(run, core, SIM_TX_CAPACITY, now);
    else if (sim_htm_detects_at_commit(run) && writer != NULL && writer->core != core)
        sim_htm_abort(run, core, SIM_TX_CONFLICT, now);
    return tx->state == SIM_TX_ACTIVE;
}

void sim_htm_abort_others(sim_run_t *run, const sim_core_t *core, sim_line_t *line, bool writes,
                          sim_time_t now)
{
    bool is_flag = run->fallback - line->address < run->machine->line_size;
    sim_mark_t *next = NULL;

    if (!writes && line->written_mark == NULL)
        return;
    for (sim_mark_t *mark = LIST_FIRST(&line->marks); mark != NULL; mark = next) {
        next = LIST_NEXT(mark, link);
        if (mark->core != core && (writes || mark == line->written_mark))
            sim_htm_abort(run, mark->core, is_flag ? SIM_TX_LOCK_TAKEN : SIM_TX_CONFLICT, now);
    }
}

uint64_t sim_htm_access(sim_run_t *run, sim_core_t *core, sim_line_t *line)
{
    const model_event_t *event = core->event;
    sim_tx_t *tx = &core->tx;
    sim_mark_t *mark = find_mark(tx, line);
    sim_store_t *write = tx->writes;

    if (mark == NULL) {
        mark = &tx->marks[tx->mark_count++];
        *mark = (sim_mark_t){.core = core, .line = line};
        LIST_INSERT_HEAD(&line->marks, mark, link);
    }
    while (write < tx->writes + tx->write_count && write->address != event->address)
        write++;
    bool is_new = write == tx->writes + tx->write_count;
    if (event->kind == MODEL_LOAD)
        return is_new ? model_peek(event->address, event->size) : write->value;
    tx->write_count += is_new;
    *write = (sim_store_t){
        .line = line, .address = event->address, .size = event->size, .value = event->value};
    mark->written = true;
    if (!sim_htm_detects_at_commit(run))
        line->written_mark = mark;
    return 0;
}

sim_line_t *sim_htm_next_to_take(const sim_core_t *core)
{
    for (const sim_mark_t *mark = core->tx.marks; mark < core->tx.marks + core->tx.mark_count;
         mark++)
        if (mark->written && mark->line->written_mark != mark)
            return mark->line;
    return NULL;
}

void sim_htm_take(sim_core_t *core, sim_line_t *line)
{
    line->written_mark = find_mark(&core->tx, line);
}

enum sim_tx_outcome sim_htm_end(sim_run_t *run, sim_core_t *core)
{
    sim_tx_t *tx = &core->tx;

    for (const sim_store_t *write = tx->writes; write < tx->writes + tx->write_count; write++) {
        model_poke(write->address, write->size, write->value);
        write->line->writer = core;
    }
    clear_marks(tx);
    if (tx->state == SIM_TX_ACTIVE)
        sim_trace_note(run, core, "commits");
    tx->state = SIM_TX_NONE;
    return tx->outcome;
}
