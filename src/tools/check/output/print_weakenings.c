#include "check/analyses/weaken.h"
#include "check/output/print.h"
#include "check/output/spell.h"
#include "support/message.h"

#include <stdlib.h>

static const char *result_of(const weakening_t *weakening)
{
    if (weakening->fault != FAULT_NONE)
        return "caught";
    return weakening->undecided ? "undecided" : "survived";
}

static json_t *json_of_weakening(const site_t *site, const weakening_t *weakening)
{
    json_t *object = json_of_site(site);
    bool caught = weakening->fault != FAULT_NONE;
    json_object_update_new(object,
                           json_pack("{s:s, s:s, s:s?, s:o}", "weakened_to",
                                     order_name(weakening->order), "result", result_of(weakening),
                                     "fault", caught ? spell_fault(weakening->fault) : NULL,
                                     "caught_by", cli_json_string(weakening->caught_by)));
    return object;
}

static void print_weakening(const site_t *site, const weakening_t *weakening)
{
    char *place = cli_format("%s:%u", spell_file(site->file), site->line);
    printf("  %-24s %-17s  %-7s to %-7s  %s", place, site_operation(site), order_name(site->order),
           order_name(weakening->order), result_of(weakening));
    if (weakening->fault != FAULT_NONE)
        printf(": %s", spell_fault(weakening->fault));
    putchar('\n');
    free(place);
}

static void report_site(const weakenings_t *all, int32_t site)
{
    for (const weakening_t *one = all->items; one < all->items + all->count; one++) {
        if (one->site != site)
            continue;
        if (all->report->document)
            report_append(all->report, "weakenings",
                          json_of_weakening(&all->sites.items[site], one));
        else
            print_weakening(&all->sites.items[site], one);
        if (one->undecided)
            report_status(all->report, CLI_EXIT_LIMIT);
    }
}

void weakenings_report(const weakenings_t *weakenings)
{
    report_t *report = weakenings->report;
    if (report->document)
        json_object_set_new(report->document, "weakenings", json_array());
    if (report->status != CLI_EXIT_OK) {
        cli_message("weakenings are reported only for subjects that pass as they are");
        return;
    }
    int32_t caught = 0;
    for (int32_t i = 0; i < weakenings->count; i++)
        caught += weakenings->items[i].fault != FAULT_NONE;
    if (!report->document)
        printf("\nWeakenings caught: %d of %d\n", caught, weakenings->count);
    int32_t *order = sites_in_source_order(&weakenings->sites);
    for (int32_t i = 0; i < weakenings->sites.count; i++)
        report_site(weakenings, order[i]);
    free(order);
    if (!report->document && caught < weakenings->count)
        print_paragraph(stdout, "A survivor may still be needed with more threads or rounds, or "
                                "by code that these programs do not run.");
}
