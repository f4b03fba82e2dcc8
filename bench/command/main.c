/* plsync-bench. docs/benchmark.md describes its use and its method. */
#include <stdlib.h>

#include "command/document.h"
#include "command/listing.h"

static int deliver(struct settings *settings, json_t *document, int status)
{
    int delivered = report_deliver(&settings->report, document);
    json_decref(document);
    return delivered == CLI_EXIT_OK || status == CLI_EXIT_FAULT ? status : delivered;
}

static int show_saved(struct settings *settings)
{
    cli_strings names = {0};
    for (size_t i = 0; i < settings->kind_count; i++)
        cli_strings_extend(&names, &settings->kinds[i].names);
    report_filter filter = {&names, &settings->workloads, &settings->threads};
    json_t *document = report_load(&settings->report, &filter);
    cli_strings_free(&names);
    return deliver(settings, document, CLI_EXIT_OK);
}

static int exit_status(const struct sweep *sweep)
{
    if (sweep->stopped && !cli_interrupted())
        cli_message("the time limit ended the run; the results are what it had measured");
    if (sweep->any_skipped)
        cli_message("the system refused threads or memory, so some results are skipped");
    if (sweep->any_fault)
        return CLI_EXIT_FAULT;
    return sweep->stopped || sweep->any_skipped ? CLI_EXIT_LIMIT : CLI_EXIT_OK;
}

static int measure(struct settings *settings, const struct plan *plan, char **argv)
{
    uint64_t began = cli_now_ns();
    struct loadables loadables = {0};
    loadables_build(&loadables, plan);
    json_t *document = document_begin(plan, &loadables, argv);

    cli_defer_interrupts();
    struct sweep sweep = sweep_run(plan, &loadables, began);
    free(loadables.items);
    document_finish(document, &sweep, (double)(cli_now_ns() - began) / (double)CLI_SECOND);
    if (json_array_size(sweep.results) > 0)
        return deliver(settings, document, exit_status(&sweep));

    /* An empty run must not replace the files of an earlier one. */
    cli_message("stopped before anything was measured");
    json_decref(document);
    return CLI_EXIT_LIMIT;
}

static int run(struct settings *settings, char **argv)
{
    report_prepare(&settings->report);
    if (settings->list) {
        listing_print_all(settings);
        return CLI_EXIT_OK;
    }
    if (settings->report.load != NULL)
        return show_saved(settings);

    struct plan plan;
    int status = CLI_EXIT_OK;
    plan_make(&plan, settings);
    if (settings->plan)
        listing_print_plan(&plan);
    else
        status = measure(settings, &plan, argv);
    plan_free(&plan);
    return status;
}

int main(int argc, char **argv)
{
    static struct settings settings;
    cli_begin("plsync-bench");
    settings_parse(&settings, argc, argv);
    int status = cli_finish(run(&settings, argv));
    settings_free(&settings);
    cli_exit_if_interrupted();
    return status;
}
