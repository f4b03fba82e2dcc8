#include "sim/tables.h"

#include "charts/number.h"

#include <inttypes.h>
#include <stdlib.h>

const char *sim_trace_legend(const sim_load_t *load)
{
    if (load->workload != SIM_SECTIONS)
        return "Each cache lists tag=data and a state (Modified, Exclusive, Shared, Invalid), with "
               "t for the transactional bit.";
    return "Caches: the state of the line just touched in each core's cache, P0 first (Modified, "
           "Exclusive, Shared, Invalid).";
}

static const char *plural(unsigned count)
{
    return count == 1 ? "" : "s";
}

char *sim_describe_machine(const sim_machine_t *machine)
{
    const char *atomics = machine->atomics == SIM_LLSC ? "LL/SC" : "atomic instructions";
    double local = sim_nanoseconds(machine->latency[SIM_SAME_CACHE]);

    if (machine->interconnect == SIM_BUS)
        return cli_format("a snooping bus, %g ns a transaction; %u-byte lines; %s", local,
                          machine->line_size, atomics);
    if (machine->topology != NULL)
        return cli_format(
            "a directory, '%s', placed by %s; %.0f ns within a core, %.0f within a cache, %.0f "
            "within a socket and %.0f across; %u-byte lines; %s",
            machine->topology, machine->placement, sim_nanoseconds(machine->latency[SIM_SAME_CORE]),
            local, sim_nanoseconds(machine->latency[SIM_SAME_SOCKET]),
            sim_nanoseconds(machine->latency[SIM_SAME_MACHINE]), machine->line_size, atomics);
    if (machine->sockets == 1)
        return cli_format("a directory, 1 socket, %g ns a transaction; %u-byte lines; %s", local,
                          machine->line_size, atomics);
    return cli_format("a directory, %u sockets, %g ns within one and %g ns across; %u-byte lines; "
                      "%s",
                      machine->sockets, local, sim_nanoseconds(machine->latency[SIM_SAME_MACHINE]),
                      machine->line_size, atomics);
}

char *sim_describe_load(const sim_load_t *load, const sim_results_t *results)
{
    cli_strings parts = {0};

    if (load->once)
        cli_strings_add(&parts, "all cores arrive together, once");
    if (load->workload == SIM_PAIR)
        cli_strings_add(&parts, "P0 reads A and writes B = 1, and P1 reads B and writes A = 2");
    else if (load->workload == SIM_BANK)
        cli_strings_addf(&parts, "transfers of %.0f ns among %u of %u accounts",
                         sim_nanoseconds(load->inside), load->lines, load->accounts);
    else if (sim_has_kind(results, false))
        cli_strings_addf(&parts, "%.0f ns and %u shared line%s inside the lock",
                         sim_nanoseconds(load->inside), load->lines, plural(load->lines));
    if (!load->once)
        cli_strings_addf(&parts, "%.0f ns between operations", sim_nanoseconds(load->outside));
    if (load->jitter > 0)
        cli_strings_addf(&parts, "jitter %u%%, seed %" PRIu64, load->jitter, load->seed);
    if (load->no_backoff)
        cli_strings_add(&parts, "no backoff");
    if (load->spin_only || load->real_time)
        cli_strings_add(&parts, load->spin_only ? "waiters only spin" : "real-time threads");
    char *text = cli_strings_join(&parts, "; ", "; ");
    cli_strings_free(&parts);
    return text;
}

char *sim_describe_run(const sim_result_t *result)
{
    return cli_format("%s at %u core%s", result->name, result->cores, plural(result->cores));
}

bool sim_has_kind(const sim_results_t *results, bool barriers)
{
    for (size_t i = 0; i < results->count; i++)
        if ((results->items[i].kind == SIM_BARRIER) == barriers)
            return true;
    return false;
}

bool sim_shows_figure(const sim_setup_t *setup, bool barriers, sim_figure_t figure)
{
    const sim_machine_t *machine = &setup->machine;
    bool has_accounts = setup->load.workload != SIM_SECTIONS;
    if (figure >= SIM_CONFLICT_ABORTS)
        return has_accounts;
    if (has_accounts)
        return figure == SIM_TRANSACTIONS || figure == SIM_THROUGHPUT || figure == SIM_FAIRNESS;
    if (figure == SIM_SOCKET_TRANSFERS)
        return machine->sockets > 1;
    if (figure == SIM_SC_FAILURES)
        return machine->atomics == SIM_LLSC;
    if (figure == SIM_FAIRNESS || figure == SIM_LONGEST_WAIT)
        return !barriers;
    return sim_figure_names[figure].heading != NULL;
}

static void add_figure(report_table *table, const sim_result_t *result, sim_figure_t figure)
{
    double value = result->figures[figure];

    if (result->status != SIM_OK && figure == SIM_TRANSACTIONS) {
        report_table_cell(table, "%s", sim_status_names[result->status]);
        report_table_mark(table, REPORT_BAD);
    } else if (sim_figure_names[figure].nanoseconds) {
        report_table_cell(table, "%s", report_nanoseconds(value).text);
    } else {
        report_table_cell(table, "%s", report_number(value).text);
    }
}

report_table sim_figure_table(const sim_setup_t *setup, const sim_results_t *results, bool barriers)
{
    report_table table = {0};

    report_table_column(&table, REPORT_LEFT, "%s", barriers ? "barrier" : "lock");
    report_table_column(&table, REPORT_RIGHT, "cores");
    for (sim_figure_t figure = 0; figure < SIM_FIGURE_COUNT; figure++)
        if (sim_shows_figure(setup, barriers, figure))
            report_table_column(&table, REPORT_RIGHT, "%s", sim_figure_names[figure].heading);
    for (size_t i = 0; i < results->count; i++) {
        const sim_result_t *result = &results->items[i];
        if ((result->kind == SIM_BARRIER) != barriers)
            continue;
        report_table_cell(&table, "%s", result->name);
        report_table_cell(&table, "%u", result->cores);
        for (sim_figure_t figure = 0; figure < SIM_FIGURE_COUNT; figure++)
            if (sim_shows_figure(setup, barriers, figure))
                add_figure(&table, result, figure);
    }
    return table;
}

static void add_states(report_table *table, const char *states)
{
    char spaced[2 * SIM_MAX_TRACED_CORES] = "";

    for (size_t i = 0; states[i] != '\0'; i++) {
        spaced[2 * i] = states[i];
        spaced[2 * i + 1] = states[i + 1] == '\0' ? '\0' : ' ';
    }
    report_table_cell(table, "%s", spaced);
}

static void add_entries(report_table *table, const sim_row_t *row, unsigned core)
{
    cli_strings parts = {0};
    for (const sim_entry_t *entry = row->entries; entry < row->entries + row->entry_count; entry++)
        if (entry->core == core)
            cli_strings_addf(&parts, "%s=%" PRId64 " %c%s", entry->tag, entry->data, entry->state,
                             entry->transactional ? "t" : "");
    char *text = cli_strings_join(&parts, ", ", ", ");
    report_table_cell(table, "%s", text);
    free(text);
    cli_strings_free(&parts);
}

report_table sim_trace_table(const sim_setup_t *setup, const sim_result_t *result)
{
    report_table table = {0};

    report_table_column(&table, REPORT_RIGHT, "step");
    report_table_column(&table, REPORT_RIGHT, "ns");
    for (unsigned core = 0; core < result->cores; core++)
        report_table_column(&table, REPORT_LEFT, "P%u", core);
    bool has_accounts = setup->load.workload != SIM_SECTIONS;
    for (unsigned core = 0; has_accounts && core < result->cores; core++)
        report_table_column(&table, REPORT_LEFT, "P%u's cache", core);
    if (!has_accounts)
        report_table_column(&table, REPORT_LEFT, "caches");
    report_table_column(&table, REPORT_LEFT, "%s",
                        sim_interconnect_names[setup->machine.interconnect]);
    for (size_t i = 0; i < result->row_count; i++) {
        const sim_row_t *row = &result->rows[i];
        report_table_cell(&table, "%zu", i + 1);
        report_table_cell(&table, "%.0f", sim_nanoseconds(row->time));
        for (unsigned core = 0; core < result->cores; core++)
            report_table_cell(&table, "%s", core == row->core ? row->action : "");
        for (unsigned core = 0; has_accounts && core < result->cores; core++)
            add_entries(&table, row, core);
        if (!has_accounts)
            add_states(&table, row->states);
        report_table_cell(&table, "%s", row->transaction != NULL ? row->transaction : "");
    }
    return table;
}
