#include "simulator/trace.h"

#include "simulator/names.h"
#include "support/hash.h"
#include "support/text.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum {
    LARGEST_DECIMAL = 99999
};

static char *value_text(const sim_run_t *run, uint64_t value)
{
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
        text = cli_format("%s %s", core->writes ? "write" : "read", name);
    else if (event->kind == MODEL_STORE)
        text = cli_format("write %s = %s", name, written);
    else if (!core->writes)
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

static sim_row_t *add_row(sim_run_t *run, const sim_core_t *core, char *action)
{
    sim_result_t *result = run->result;

    if (result->rows == NULL)
        result->rows = cli_alloc(SIM_MAX_ROWS, sizeof *result->rows);
    sim_row_t *row = &result->rows[result->row_count++];
    row->time = core->time;
    row->core = core->number;
    row->action = action;
    return row;
}

/* Whether the core has lately made this access, from this place, and found this value. */
static bool is_repeat(sim_core_t *core, uint64_t value)
{
    uint64_t digest =
        hash_word(hash_word(hash_word(core->event->pc) + core->cursor) + value) + core->writes;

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
    bool is_local = event->kind <= MODEL_PLAIN_WRITE && core->transaction == NULL &&
                    model_region(event->address, &thread) == MODEL_STACK;

    if (!is_recording(run) || is_local)
        return;
    uint64_t old = event->size <= sizeof old ? model_peek(event->address, event->size) : 0;
    bool spins = is_repeat(core, old) && core->transaction == NULL;
    if (spins && core->shown_spinning)
        return;
    core->shown_spinning = spins;

    char *name = sim_name_of(run, event->address, event->size);
    sim_row_t *row = add_row(
        run, core, spins ? cli_format("spins on %s", name) : describe(run, core, name, old));
    row->transaction = core->transaction;
    for (unsigned i = 0; i < run->core_count; i++)
        row->states[i] = sim_line_state(core->line, i);
    free(name);
}

void sim_trace_note(sim_run_t *run, sim_core_t *core, const char *action)
{
    if (is_recording(run)) {
        memset(core->recent, 0, sizeof core->recent);
        (void)add_row(run, core, cli_format("%s", action));
    }
}
