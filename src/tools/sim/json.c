#include "sim/output.h"
#include "support/cli.h"

static json_t *machine_json(const sim_machine_t *machine)
{
    const struct {
        const char *key;
        sim_time_t time;
    } times[] = {
        {"local_ns", machine->latency[SIM_SAME_CACHE]},
        {"remote_ns", machine->latency[SIM_SAME_MACHINE]},
        {"smt_ns", machine->latency[SIM_SAME_CORE]},
        {"chiplet_ns", machine->latency[SIM_SAME_SOCKET]},
        {"yield_ns", machine->yield},
        {"occupancy_ns", machine->occupancy},
        {"hit_ns", machine->hit},
        {"atomic_ns", machine->atomic},
        {"hint_ns", machine->hint},
        {"block_ns", machine->block},
        {"wake_ns", machine->wake},
    };
    json_t *object = json_pack(
        "{ss si ss si si si si ss? ss?}", "kind", sim_interconnect_names[machine->interconnect],
        "sockets", machine->sockets, "atomics", sim_atomics_names[machine->atomics], "line_size",
        machine->line_size, "store_buffer", machine->store_buffer, "overtakes", machine->overtakes,
        "capacity", machine->capacity, "topology", machine->topology, "placement",
        machine->placement);

    for (size_t i = 0; i < CLI_COUNT(times); i++)
        json_object_set_new(object, times[i].key, json_real(sim_nanoseconds(times[i].time)));
    return object;
}

static json_t *load_json(const sim_load_t *load)
{
    return json_pack("{sf sf si si sI sb sb ss si si sb sb}", "inside_ns",
                     sim_nanoseconds(load->inside), "outside_ns", sim_nanoseconds(load->outside),
                     "lines", load->lines, "jitter", load->jitter, "seed", (json_int_t)load->seed,
                     "once", load->once, "backoff", !load->no_backoff, "workload",
                     sim_workload_names[load->workload], "accounts", load->accounts, "attempts",
                     load->attempts, "spin_only", load->spin_only, "real_time", load->real_time);
}

static json_t *entries_json(const sim_row_t *row)
{
    json_t *list = json_array();
    for (const sim_entry_t *entry = row->entries; entry < row->entries + row->entry_count; entry++)
        json_array_append_new(list,
                              json_pack("{si ss sI sb ss#}", "core", entry->core, "tag", entry->tag,
                                        "data", (json_int_t)entry->data, "transactional",
                                        entry->transactional, "state", &entry->state, 1));
    return list;
}

static json_t *trace_json(const sim_result_t *result)
{
    json_t *rows = json_array();

    for (size_t i = 0; i < result->row_count; i++) {
        const sim_row_t *row = &result->rows[i];
        json_array_append_new(
            rows, json_pack("{sf si so ss? ss? so}", "time_ns", sim_nanoseconds(row->time), "core",
                            row->core, "action", cli_json_string(row->action), "states",
                            row->states[0] != '\0' ? row->states : NULL, "transaction",
                            row->transaction, "caches", entries_json(row)));
    }
    return rows;
}

static json_t *result_json(const sim_result_t *result, bool trace)
{
    json_t *object = json_pack("{so ss si ss}", "name", cli_json_string(result->name), "kind",
                               result->kind == SIM_LOCK      ? "lock"
                               : result->kind == SIM_BARRIER ? "barrier"
                                                             : "tm",
                               "cores", result->cores, "status", sim_status_names[result->status]);

    if (result->status != SIM_OK)
        json_object_set_new(object, "fault", cli_json_string(result->fault));
    else
        json_object_update_new(object,
                               json_pack("{sI sI sf}", "operations", (json_int_t)result->operations,
                                         "transactions", (json_int_t)result->transactions,
                                         "simulated_ns", sim_nanoseconds(result->duration)));
    for (size_t i = 0; i < SIM_FIGURE_COUNT; i++)
        json_object_set_new(object, sim_figure_names[i].key, cli_json_real(result->figures[i]));
    json_object_set_new(object, "steps", json_integer((json_int_t)result->steps));
    if (trace) {
        json_object_set_new(object, "trace", trace_json(result));
        json_object_set_new(object, "trace_complete", json_boolean(!result->rows_cut));
    }
    return object;
}

void sim_print_json(FILE *out, const sim_setup_t *setup, const sim_results_t *results)
{
    json_t *list = json_array();

    for (size_t i = 0; i < results->count; i++)
        json_array_append_new(list, result_json(&results->items[i], setup->trace));
    json_t *document =
        json_pack("{ss ss sb so so so so}", "tool", cli_program(), "version", cli_version(),
                  "simulated", true, "compiler", cli_json_string(cli_compiler_version()), "machine",
                  machine_json(&setup->machine), "load", load_json(&setup->load), "results", list);
    cli_json_print(out, document);
    json_decref(document);
}
