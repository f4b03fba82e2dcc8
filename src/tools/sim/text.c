#include "sim/output.h"
#include "sim/tables.h"

#include <inttypes.h>
#include <stdlib.h>

static void print_line(FILE *out, const char *label, char *text)
{
    char *shown = cli_printable(text);

    (void)fprintf(out, "%s%s\n", label, shown);
    free(shown);
    free(text);
}

static void print_trace(FILE *out, const sim_setup_t *setup, const sim_result_t *result)
{
    report_table table = sim_trace_table(setup, result);

    print_line(out, "\n", sim_describe_run(result));
    report_table_text(out, &table);
    if (result->rows_cut)
        (void)fprintf(out, "Only the first %zu steps are shown.\n", result->row_count);
    if (result->status == SIM_OK)
        (void)fprintf(out, "Transactions in all: %" PRIu64 "\n", result->transactions);
}

static void print_figures(FILE *out, const sim_setup_t *setup, const sim_results_t *results,
                          bool barriers)
{
    report_table table = sim_figure_table(setup, results, barriers);

    if (sim_has_kind(results, barriers))
        (void)fprintf(
            out, "\nCounts are per %s.\n",
            barriers ? "round"
            : setup->load.workload == SIM_SECTIONS
                ? "acquisition"
                : "transfer; those after fairness are aborts by cause, and fallbacks to the lock");
    report_table_text(out, &table);
}

static void print_faults(FILE *out, const sim_results_t *results)
{
    const char *gap = "\n";

    for (size_t i = 0; i < results->count; i++) {
        if (results->items[i].status != SIM_OK) {
            char *run = sim_describe_run(&results->items[i]);
            print_line(out, gap, cli_format("%s: %s", run, results->items[i].fault));
            free(run);
            gap = "";
        }
    }
}

void sim_print_text(FILE *out, const sim_setup_t *setup, const sim_results_t *results)
{
    (void)fputs("These figures are simulated, not measured on hardware.\n", out);
    print_line(out, "Machine: ", sim_describe_machine(&setup->machine));
    print_line(out, "Load: ", sim_describe_load(&setup->load, results));
    if (setup->trace)
        (void)fprintf(out, "%s\n", sim_trace_legend(&setup->load));
    for (size_t i = 0; i < results->count && setup->trace; i++)
        print_trace(out, setup, &results->items[i]);
    print_figures(out, setup, results, false);
    print_figures(out, setup, results, true);
    print_faults(out, results);
}
