/* plsync-check: a model checker for small concurrent C programs and locks. */
#include "check/analyses/labels/labels.h"
#include "check/analyses/outcomes.h"
#include "check/analyses/ports.h"
#include "check/analyses/weaken.h"
#include "check/command/client.h"
#include "check/command/subject.h"
#include "check/litmus/litmus.h"
#include "check/output/report.h"
#include "support/cli.h"

static void list_algorithms(const char *heading, bool barriers)
{
    puts(heading);
    for (const struct catalog_entry *const *entry = catalog; *entry; entry++)
        if (((*entry)->kind == CATALOG_BARRIER) == barriers)
            printf("  %-16s %s\n", (*entry)->name, (*entry)->summary);
}

static void list_names(void)
{
    list_algorithms("Locks:", false);
    list_algorithms("\nBarriers:", true);
    puts("\nClients:");
    for (const client_t *client = clients; client->name; client++)
        printf("  %-16s %s\n", client->name, client->summary);
    puts("\nModels:");
    for (size_t i = 0; i < MEMORY_MODEL_COUNT; i++)
        printf("  %-16s %s\n", memory_models[i]->name, memory_models[i]->summary);
}

/* What is gathered over all subjects. */
typedef struct {
    report_t report;
    labeling_t labeling;
    weakenings_t weakenings;
} findings_t;

static void examine(void *context, const char *subject, search_config_t config)
{
    findings_t *findings = context;
    const settings_t *settings = findings->report.settings;
    if (settings->labels != 0) {
        labeling_examine(&findings->labeling, subject, config);
    } else if (settings->weaken) {
        weakenings_try(&findings->weakenings, subject, config);
    } else if (settings->port) {
        ports_report_sites(&findings->report, subject, config);
    } else if (settings->outcomes) {
        outcomes_t outcomes;
        outcomes_collect(&outcomes, settings, subject);
        outcomes_report(&outcomes, &findings->report, subject);
        outcomes_free(&outcomes);
    } else {
        report_searches(&findings->report, subject, config);
    }
}

static int check(const settings_t *settings)
{
    findings_t findings = {.labeling = {.report = &findings.report, .level = settings->labels},
                           .weakenings.report = &findings.report};
    report_begin(&findings.report, settings);
    for (size_t i = 0; i < settings->litmus_files.count && !cli_interrupted(); i++)
        litmus_check(&findings.report, settings->litmus_files.items[i]);
    if (settings->port && !settings_name_code(settings))
        ports_report_tables(&findings.report);
    subjects_visit(settings, examine, &findings);
    if (settings->labels != 0)
        labeling_report(&findings.labeling);
    if (settings->weaken)
        weakenings_report(&findings.weakenings);
    labeling_free(&findings.labeling);
    weakenings_free(&findings.weakenings);
    return report_end(&findings.report);
}

int main(int argc, char **argv)
{
    cli_begin("plsync-check");
    settings_t settings;
    settings_parse(&settings, argc, argv);
    int status = CLI_EXIT_OK;
    if (settings.list)
        list_names();
    else
        status = check(&settings);
    settings_free(&settings);
    status = cli_finish(status);
    cli_exit_if_interrupted();
    return status;
}
