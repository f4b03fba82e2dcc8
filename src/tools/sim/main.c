/* plsync-sim: the coherence traffic of locks and barriers, on a simulated machine. */
#include "charts/table.h"
#include "runtime/model.h"
#include "sim/options.h"
#include "sim/output.h"
#include "simulator/run.h"

static void list_catalog(bool as_json)
{
    report_table table = {0};
    json_t *list = json_array();

    report_table_column(&table, REPORT_LEFT, "name");
    report_table_column(&table, REPORT_LEFT, "kind");
    report_table_column(&table, REPORT_PROSE, "algorithm");
    for (const struct catalog_entry *const *each = catalog; *each != NULL; each++) {
        const struct catalog_entry *entry = *each;
        const char *kind = entry->kind == CATALOG_LOCK ? "lock" : "barrier";
        if (entry->kind == CATALOG_SEQLOCK)
            continue;
        json_array_append_new(list, json_pack("{ss ss ss}", "name", entry->name, "kind", kind,
                                              "summary", entry->summary));
        if (!as_json) {
            report_table_cell(&table, "%s", entry->name);
            report_table_cell(&table, "%s", kind);
            report_table_cell(&table, "%s", entry->summary);
        }
    }
    report_table_text(stdout, &table);
    if (as_json)
        cli_json_print(stdout, list);
    json_decref(list);
}

/* Returns false once the time limit or Ctrl-C has ended a run. */
static bool run_subject(const sim_options_t *options, const sim_subject_t *subject,
                        sim_results_t *results)
{
    const cli_numbers *cores = &options->cores;
    bool in_time = true;

    for (size_t i = 0; i < cores->count && in_time; i++) {
        sim_result_t *result = &results->items[results->count];
        *result = (sim_result_t){
            .name = subject->name,
            .kind = subject->kind,
            .cores = (unsigned)cores->items[i],
        };
        cli_progress((double)results->count++, "%s at %u cores", result->name, result->cores);
        if (i == 0 || subject->adapter == NULL) {
            size_t largest = subject->adapter == NULL ? i : cores->count - 1;
            model_close();
            if (!sim_subject_open(subject, (unsigned)cores->items[largest],
                                  &options->compiler_flags)) {
                results->count--;
                return false;
            }
        }
        sim_run(&options->setup, result);
        in_time = !cli_interrupted() &&
                  (result->status != SIM_LIMIT || cli_now_ns() <= options->setup.stop_at);
        /* Finding a hang can be slow, and more cores would only find it again. */
        if (result->status == SIM_HANG || result->status == SIM_UNSUPPORTED)
            break;
    }
    return in_time;
}

static int exit_status(const sim_results_t *results)
{
    int status = CLI_EXIT_OK;

    for (size_t i = 0; i < results->count; i++) {
        sim_status_t found = results->items[i].status;
        if (found == SIM_UNSUPPORTED) {
            cli_message("cannot simulate %s: %s", results->items[i].name, results->items[i].fault);
            return CLI_EXIT_USAGE;
        }
        if (found != SIM_OK && status != CLI_EXIT_FAULT)
            status = found == SIM_LIMIT ? CLI_EXIT_LIMIT : CLI_EXIT_FAULT;
    }
    return status;
}

static bool deliver(const sim_options_t *options, const sim_results_t *results)
{
    cli_output page;

    if (options->json)
        sim_print_json(stdout, &options->setup, results);
    else if (options->html == NULL || !cli_output_is_stdout(options->html))
        sim_print_text(stdout, &options->setup, results);
    if (options->html == NULL)
        return true;
    if (!cli_output_open(&page, options->html))
        return false;
    sim_print_html(page.stream, &options->setup, results);
    return cli_output_commit(&page);
}

static int simulate(const sim_options_t *options)
{
    size_t runs = options->subjects.count * options->cores.count;
    sim_results_t results = {.items = cli_alloc(runs, sizeof *results.items)};

    cli_defer_interrupts();
    cli_progress_begin((double)runs);
    for (size_t i = 0; i < options->subjects.count; i++)
        if (!run_subject(options, &options->subjects.items[i], &results))
            break;
    model_close();
    cli_progress_clear();
    int status = deliver(options, &results) ? exit_status(&results) : CLI_EXIT_USAGE;
    sim_results_free(&results);
    return status;
}

int main(int argc, char **argv)
{
    sim_options_t options = {0};
    int status = CLI_EXIT_OK;

    cli_begin("plsync-sim");
    sim_parse_options(argc, argv, &options);
    if (options.list)
        list_catalog(options.json);
    else
        status = simulate(&options);
    sim_options_free(&options);
    status = cli_finish(status);
    cli_exit_if_interrupted();
    return status;
}
