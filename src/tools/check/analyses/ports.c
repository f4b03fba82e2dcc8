#include "check/analyses/ports.h"

#include "check/analyses/sites.h"
#include "check/output/print.h"
#include "check/output/spell.h"
#include "support/memory.h"

#include <plsync/label.h>
#include <stdlib.h>

/* A model of C itself has only the order. */
static const char *instructions(const memory_model_t *model, const site_t *site)
{
    event_t event = {.kind = site->kind == SITE_FENCE   ? EVENT_FENCE
                             : site->kind == SITE_STORE ? EVENT_WRITE
                                                        : EVENT_READ,
                     .role = site->kind == SITE_UPDATE ? ROLE_UPDATE : ROLE_SIMPLE,
                     .label = site->label,
                     .order = site->order};
    return model->port ? port_row(model->port, &event)->text : order_name(site->order);
}

static void report_row(report_t *report, const memory_model_t *model, const site_t *site,
                       const char *heading)
{
    if (!report->document) {
        printf("  %-24s %-17s %-7s  %s\n", heading, site_operation(site), order_name(site->order),
               instructions(model, site));
        return;
    }
    json_t *row = json_of_site(site);
    json_object_update_new(row, json_pack("{s:s, s:s}", "model", model->name, "instructions",
                                          instructions(model, site)));
    report_append(report, "ports", row);
}

static void report_table(report_t *report, const memory_model_t *model)
{
    static const struct {
        const char *labels;
        int label;
        model_order_t orders[SITE_FENCE + 1];
    } rows[] = {
        {"PLS_HINT and the like",
         MODEL_UNLABELED,
         {MODEL_RELAXED, MODEL_RELAXED, MODEL_RELAXED, MODEL_RELAXED}},
        {"PLS_LOOP", PLS_LOOP, {MODEL_ACQUIRE, MODEL_RELEASE, MODEL_ACQUIRE, MODEL_ACQ_REL}},
        {"(weakened)",
         MODEL_UNLABELED,
         {[SITE_UPDATE] = MODEL_RELEASE, [SITE_FENCE] = MODEL_RELEASE}},
        {"(weakened)",
         MODEL_UNLABELED,
         {[SITE_UPDATE] = MODEL_ACQ_REL, [SITE_FENCE] = MODEL_ACQUIRE}},
        {"PLS_NONSYNC", PLS_NONSYNC, {MODEL_SEQ_CST, MODEL_SEQ_CST, MODEL_SEQ_CST, MODEL_SEQ_CST}},
        {"PLS_SYNC and the like",
         PLS_SYNC,
         {MODEL_SEQ_CST, MODEL_SEQ_CST, MODEL_SEQ_CST, MODEL_SEQ_CST}},
    };
    for (site_kind_t kind = SITE_LOAD; kind <= SITE_FENCE; kind++)
        for (size_t i = 0; i < CLI_COUNT(rows); i++)
            if (rows[i].orders[kind] != MODEL_RELAXED || (i == 0 && kind != SITE_FENCE))
                report_row(
                    report, model,
                    &(site_t){.kind = kind, .label = rows[i].label, .order = rows[i].orders[kind]},
                    rows[i].labels);
}

void ports_report_tables(report_t *report)
{
    for (size_t i = 0; i < report->settings->model_count; i++) {
        const memory_model_t *model = report->settings->models[i];
        if (!report->document)
            printf("%s%s: %s\n", i == 0 ? "" : "\n", model->name, model->summary);
        report_table(report, model);
    }
}

static void note_site(void *sites, unsigned thread, model_event_t *call)
{
    (void)thread;
    sites_add(sites, call);
}

void ports_report_sites(report_t *report, const char *subject, search_config_t config)
{
    sites_t sites = {0};
    search_result_t result;
    config.model = &sc_model;
    config.pass_assertions = true;
    config.context = &sites;
    config.adjust = note_site;
    search_run(&config, &result);
    if (result.verdict != VERDICT_PASSED)
        report_result(report, subject, &result);
    int32_t *order = sites_in_source_order(&sites);
    for (size_t i = 0; i < report->settings->model_count; i++) {
        const memory_model_t *model = report->settings->models[i];
        if (!report->document)
            printf("%s%s ported to %s\n", i == 0 ? "" : "\n", subject, model->name);
        for (int32_t s = 0; s < sites.count; s++) {
            const site_t *site = &sites.items[order[s]];
            char *place = cli_format("%s:%u", spell_file(site->file), site->line);
            report_row(report, model, site, place);
            free(place);
        }
    }
    free(order);
    search_result_free(&result);
    sites_free(&sites);
}
