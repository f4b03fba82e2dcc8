#include "check/output/print.h"

#include "check/output/spell.h"

static void set_text(json_t *object, const char *key, const char *text)
{
    json_object_set_new(object, key, cli_json_string(text));
}

static void set_number(json_t *object, const char *key, uint64_t number)
{
    json_object_set_new(object, key, json_integer((json_int_t)number));
}

/* Steps count from 1, and 0 is the initial value. */
static json_t *json_of_link(int row)
{
    return row == NO_ROW ? json_null() : json_integer(row == INITIAL_VALUE ? 0 : row + 1);
}

static json_t *json_of_row(const trace_row_t *row, int index)
{
    json_t *object = json_object();
    json_object_set_new(object, "step", json_of_link(index));
    set_number(object, "thread", row->thread);
    set_text(object, "operation", row->operation);
    set_text(object, "variable", row->variable);
    set_text(object, "read", row->read);
    set_text(object, "written", row->written);
    set_text(object, "remark", row->remark);
    set_text(object, "order", row->order);
    set_text(object, "label", row->label);
    json_object_set_new(object, "reads_from", json_of_link(row->source));
    json_object_set_new(object, "overwrites", json_of_link(row->overwrites));
    set_text(object, "file", row->file);
    set_number(object, "line", row->line);
    set_text(object, "function", row->function);
    json_object_set_new(object, "marked", json_boolean(row->marked));
    return object;
}

json_t *json_of_trace(const trace_t *trace)
{
    json_t *object = json_object(), *steps = json_array();
    set_text(object, "message", trace->headline);
    set_text(object, "explanation", trace->explanation);
    for (int i = 0; i < trace->row_count; i++)
        json_array_append_new(steps, json_of_row(&trace->rows[i], i));
    json_object_set_new(object, "steps", steps);
    set_number(object, "omitted_steps", trace->omitted);
    return object;
}

json_t *json_of_site(const site_t *site)
{
    json_t *object = json_object();
    set_text(object, "file", site->file);
    set_number(object, "line", site->line);
    set_text(object, "function", site->function);
    set_text(object, "operation", site_operation(site));
    set_text(object, "order", order_name(site->order));
    set_text(object, "label", spell_label(site->label));
    return object;
}

json_t *json_of_result(const char *subject, const search_result_t *result)
{
    static const char *const verdicts[] = {
        [VERDICT_PASSED] = "passed",           [VERDICT_FAULT] = "fault",
        [VERDICT_UNSUPPORTED] = "unsupported", [VERDICT_LIMIT] = "limit",
        [VERDICT_STOPPED] = "fault",
    };
    json_t *object = json_object(), *notes = json_array();
    set_text(object, "subject", subject);
    set_text(object, "model", result->model->name);
    set_text(object, "verdict", verdicts[result->verdict]);
    set_text(object, "fault", result->fault == FAULT_NONE ? NULL : spell_fault(result->fault));
    set_text(object, "reason", result->reason);
    set_number(object, "executions", result->executions);
    set_number(object, "blocked", result->blocked);
    json_object_set_new(object, "seconds", cli_json_real(result->seconds));
    for (size_t i = 0; i < result->notes.count; i++)
        json_array_append_new(notes, cli_json_string(result->notes.items[i]));
    json_object_set_new(object, "notes", notes);
    if (result->verdict == VERDICT_PASSED &&
        result->model->load_buffering == BUFFERING_ASSUMED_AWAY) {
        json_object_set_new(object, "holds_with_load_buffering",
                            json_boolean(!result->buffering_race));
        set_text(object, "load_buffering_race", result->buffering_race);
    }
    json_object_set_new(object, "trace",
                        result->trace ? json_of_trace(result->trace) : json_null());
    return object;
}
