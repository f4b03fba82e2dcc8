#include "simulator/trace.h"

#include "simulator/names.h"
#include "simulator/thread.h"
#include "support/hash.h"
#include "support/memory.h"
#include "support/text.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    LARGEST_DECIMAL = 99999,
    ACCOUNTS_SHOWN = 4
};

static char *value_text(const sim_run_t *run, uint64_t value)
{
    if (value != 0 && -value <= LARGEST_DECIMAL)
        return cli_format("-%" PRIu64, -value);
    if (model_region(value, NULL) == MODEL_NOWHERE)
        return cli_format(value <= LARGEST_DECIMAL ? "%" PRIu64 : "%#" PRIx64, value);
    char *name = sim_name_of(run, value, 0);
    /* A core's node is the first member of what it owns. */
    char *own = strstr(name, ".own");
    if (own != NULL)
        *own = '\0';
    char *text = cli_format("&%s", name);
    free(name);
    return text;
}

static const char *rmw_verb(const sim_core_t *core)
{
    static const char *const verbs[] = {
        [MODEL_EXCHANGE] = "swap", [MODEL_ADD] = "add", [MODEL_SUB] = "sub",   [MODEL_AND] = "and",
        [MODEL_OR] = "or",         [MODEL_XOR] = "xor", [MODEL_NAND] = "nand",
    };

    if (core->linked)
        return "SC";
    return core->event->kind == MODEL_CAS ? "CAS" : verbs[core->event->operation];
}

static char *describe(const sim_run_t *run, const sim_core_t *core, const char *name, uint64_t old)
{
    const model_event_t *event = core->event;
    char *before = value_text(run, old);
    char *written = value_text(run, model_written_value(event, old));
    char *text = NULL;

    if (event->kind == MODEL_PLAIN_WRITE || event->size > sizeof old)
        text = cli_format("%s %s", core->pipeline.writes ? "write" : "read", name);
    else if (event->kind == MODEL_STORE)
        text = cli_format("write %s = %s", name, written);
    else if (!core->pipeline.writes)
        text = cli_format("%s %s: %s", event->kind >= MODEL_RMW ? "LL" : "read", name, before);
    else if (event->kind == MODEL_CAS && old != event->expected)
        text = cli_format("CAS %s fails: %s", name, before);
    else
        text = cli_format("%s %s: %s -> %s", rmw_verb(core), name, before, written);
    free(written);
    free(before);
    return text;
}

static bool is_recording(sim_run_t *run)
{
    if (!run->setup->trace || run->catching_up)
        return false;
    run->result->rows_cut = run->result->row_count == SIM_MAX_ROWS;
    return !run->result->rows_cut;
}

static void add_entry(sim_run_t *run, sim_row_t *row, const sim_core_t *core,
                      const sim_line_t *line)
{
    sim_entry_t entry = {.core = core->number,
                         .data = (intptr_t)model_peek(line->address, sizeof(intptr_t)),
                         .state = sim_line_state(line, core->cache)};
    for (size_t i = 0; i < core->tx.mark_count; i++)
        entry.transactional |= core->tx.marks[i].line == line;
    for (size_t i = 0; i < core->tx.write_count; i++)
        if (core->tx.writes[i].line == line)
            entry.data = (intptr_t)core->tx.writes[i].value;
    if (entry.state == 'I' && !entry.transactional)
        return;
    char *tag = sim_name_of(run, line->address, 0);
    (void)snprintf(entry.tag, sizeof entry.tag, "%s", tag);
    free(tag);
    row->entries = cli_resize(row->entries, row->entry_count + 1, sizeof entry);
    row->entries[row->entry_count++] = entry;
}

/* All accounts if they are few, and otherwise the one just touched. */
static void add_entries(sim_run_t *run, sim_row_t *row, const sim_line_t *touched)
{
    const sim_load_t *load = &run->setup->load;
    for (unsigned account = 0; load->workload != SIM_SECTIONS && account < load->accounts;
         account++) {
        uintptr_t address = run->data + (uintptr_t)account * SIM_MAX_LINE_SIZE;
        bool is_new = false;
        if (load->accounts <= ACCOUNTS_SHOWN || (touched != NULL && touched->address == address))
            for (unsigned i = 0; i < run->core_count; i++)
                add_entry(run, row, &run->cores[i], sim_line_at(&run->caches, address, &is_new));
    }
}

static sim_row_t *add_row(sim_run_t *run, const sim_core_t *core, const sim_line_t *line,
                          char *action)
{
    sim_result_t *result = run->result;

    if (result->rows == NULL)
        result->rows = cli_alloc(SIM_MAX_ROWS, sizeof *result->rows);
    sim_row_t *row = &result->rows[result->row_count++];
    row->time = core->pipeline.time;
    row->core = core->number;
    row->action = action;
    for (unsigned i = 0; line != NULL && i < run->core_count; i++)
        row->states[i] = sim_line_state(line, run->cores[i].cache);
    add_entries(run, row, line);
    return row;
}

/* Whether the core has lately made this access, from this place, and found this value. */
static bool is_repeat(sim_core_t *core, uint64_t value)
{
    uint64_t digest = hash_word(hash_word(hash_word(core->event->pc) + core->cursor) + value) +
                      core->pipeline.writes;

    for (size_t i = 0; i < SIM_RECENT_ACCESSES; i++)
        if (core->recent[i] == digest)
            return true;
    memmove(core->recent + 1, core->recent, sizeof core->recent - sizeof digest);
    core->recent[0] = digest;
    return false;
}

void sim_trace_access(sim_run_t *run, sim_core_t *core)
{
    const model_event_t *event = core->event;
    unsigned thread = 0;
    bool is_local = event->kind <= MODEL_PLAIN_WRITE && core->pipeline.transaction == NULL &&
                    model_region(event->address, &thread) == MODEL_STACK;

    if (!is_recording(run) || is_local)
        return;
    uint64_t old = event->size <= sizeof old ? sim_read(core, event->address, event->size) : 0;
    bool spins = is_repeat(core, old) && core->pipeline.transaction == NULL;
    if (spins && core->shown_spinning)
        return;
    core->shown_spinning = spins;

    char *name = sim_name_of(run, event->address, event->size);
    sim_row_t *row =
        add_row(run, core, core->pipeline.line,
                spins ? cli_format("spins on %s", name) : describe(run, core, name, old));
    row->transaction = core->pipeline.transaction;
    free(name);
}

void sim_trace_note(sim_run_t *run, sim_core_t *core, const char *action)
{
    if (is_recording(run)) {
        memset(core->recent, 0, sizeof core->recent);
        (void)add_row(run, core, NULL, cli_format("%s", action));
    }
}

static bool is_on_stack(uintptr_t address)
{
    return model_region(address, NULL) == MODEL_STACK;
}

void sim_trace_buffered(sim_run_t *run, sim_core_t *core)
{
    const model_event_t *event = core->event;
    if (!is_recording(run) || (event->kind <= MODEL_PLAIN_WRITE && is_on_stack(event->address)))
        return;
    uint64_t old = sim_read(core, event->address, event->size);
    if (!core->pipeline.writes && is_repeat(core, old))
        return;
    char *name = sim_name_of(run, event->address, event->size),
         *access = describe(run, core, name, old);
    (void)add_row(run, core, core->pipeline.line, cli_format("%s (buffer)", access));
    free(access);
    free(name);
}

void sim_trace_fetch(sim_run_t *run, const sim_unit_t *unit)
{
    const sim_store_buffer_t *buffer = &unit->core->stores;
    const sim_store_t *store = buffer->entries;
    while (store < buffer->entries + buffer->count && store->line != unit->line)
        store++;
    if (!is_recording(run) || unit->transaction == NULL)
        return;
    char *name = store < buffer->entries + buffer->count
                     ? sim_name_of(run, store->address, store->size)
                     : sim_name_of(run, unit->line->address, 0);
    sim_row_t *row = add_row(run, unit->core, unit->line, cli_format("fetches %s", name));
    row->time = unit->time;
    row->transaction = unit->transaction;
    free(name);
}

void sim_trace_drain(sim_run_t *run, sim_core_t *core, const sim_store_t *store, sim_time_t now)
{
    if (!is_recording(run) || (is_on_stack(store->address) && !store->is_atomic))
        return;
    char *name = sim_name_of(run, store->address, store->size),
         *action = cli_format("drains %s", name);
    char *fetched = cli_format("fetches %s", name);
    sim_row_t *last =
        run->result->row_count == 0 ? NULL : &run->result->rows[run->result->row_count - 1];
    if (last != NULL && last->core == core->number && strcmp(last->action, fetched) == 0) {
        free(last->action);
        last->action = action;
    } else {
        add_row(run, core, store->line, action)->time = now;
    }
    free(fetched);
    free(name);
}

void sim_trace_transactional(sim_run_t *run, sim_core_t *core, uint64_t reply)
{
    const sim_unit_t *unit = &core->pipeline;
    const model_event_t *event = core->event;
    if (!is_recording(run))
        return;
    char *name = sim_name_of(run, event->kind == MODEL_MARK ? unit->line->address : event->address,
                             sizeof(uint32_t));
    char *action = event->kind == MODEL_MARK ? cli_format("commit takes %s", name)
                                             : describe(run, core, name, reply);
    add_row(run, core, unit->line, action)->transaction = unit->transaction;
    free(name);
}

void sim_trace_refusal(sim_run_t *run, sim_core_t *core)
{
    if (is_recording(run))
        add_row(run, core, core->pipeline.line, cli_format("is refused"))->transaction =
            core->pipeline.transaction;
}

void sim_trace_abort(sim_run_t *run, sim_core_t *core, sim_time_t now)
{
    static const char *const causes[] = {[SIM_TX_CONFLICT] = "conflict",
                                         [SIM_TX_CAPACITY] = "capacity",
                                         [SIM_TX_LOCK_TAKEN] = "lock taken"};
    if (is_recording(run))
        add_row(run, core, NULL, cli_format("aborts: %s", causes[core->tx.outcome]))->time = now;
}
