#include "charts/number.h"
#include "charts/page.h"
#include "run/profile/frames.h"
#include "run/report/flame.h"
#include "run/report/outputs.h"
#include "run/report/summary.h"

#include <stdlib.h>

enum {
    STACKS = 20,
    NAME_WIDTH = 200
};

/* Frees `text`, which may be null. */
static void say(FILE *out, report_tone tone, char *text)
{
    if (text)
        report_paragraph(out, tone, "%s", text);
    free(text);
}

static void add_stack(report_table *table, const json_t *stack)
{
    char *text = profile_stack_text(stack, SIZE_MAX);
    report_table_cell(table, "%s", text);
    free(text);
}

static void write_stacks(FILE *out, const char *title, const json_t *entries)
{
    report_table table = {0};
    report_table_column(&table, REPORT_RIGHT, "waiting");
    report_table_column(&table, REPORT_PROSE, "%s", title);
    for (size_t i = 0; i < json_array_size(entries) && i < STACKS; i++) {
        const json_t *entry = json_array_get(entries, i);
        report_table_cell(&table, "%s", report_nanoseconds(profile_number(entry, "wait_ns")).text);
        add_stack(&table, json_object_get(entry, "stack"));
    }
    report_table_html(out, &table);
}

static void write_details(FILE *out, const json_t *entries)
{
    for (size_t i = 0; profile_number(json_array_get(entries, i), "wait_ns") > 0; i++) {
        const json_t *entry = json_array_get(entries, i);
        report_fold_begin(out, "%s", profile_text(entry, "name"));
        say(out, REPORT_BODY, summary_of_forecast(entry));
        write_stacks(out, "Stacks that waited", json_object_get(entry, "waiters"));
        write_stacks(out, "Stacks that held it meanwhile", json_object_get(entry, "holders"));
        report_fold_end(out);
    }
}

static void write_cycle(FILE *out, const json_t *steps)
{
    report_table table = {0};
    report_paragraph(out, REPORT_WARNING, "A lock-order cycle of %zu locks, which could deadlock.",
                     json_array_size(steps));
    report_table_column(&table, REPORT_PROSE, "A thread held");
    report_table_column(&table, REPORT_PROSE, "taken in");
    report_table_column(&table, REPORT_PROSE, "and asked for");
    report_table_column(&table, REPORT_PROSE, "in");
    for (size_t i = 0; i < json_array_size(steps); i++) {
        const json_t *step = json_array_get(steps, i);
        report_table_cell(&table, "%s", profile_text(step, "held"));
        add_stack(&table, json_object_get(step, "held_stack"));
        report_table_cell(&table, "%s", profile_text(step, "wanted"));
        add_stack(&table, json_object_get(step, "wanted_stack"));
    }
    report_table_html(out, &table);
}

void profile_write_html(FILE *out, const json_t *profile)
{
    const json_t *locks = json_object_get(profile, "locks"),
                 *idle = json_object_get(profile, "idle");
    const json_t *cycles = json_object_get(profile, "cycles");
    char *run = summary_of_run(profile);
    report_page_begin(out, "Lock profile", run);
    free(run);
    say(out, REPORT_LEAD, summary_of_waiting(profile));
    for (size_t i = 0; i < json_array_size(cycles); i++)
        write_cycle(out, json_object_get(json_array_get(cycles, i), "steps"));
    say(out, REPORT_WARNING, summary_of_dropped(profile));
    flame_draw(out, locks, "waiters", "Where threads waited",
               "Width is time waited. Locks are on top, and each call is below its caller.");
    flame_draw(out, locks, "holders", "Who held the lock meanwhile",
               "Width is the waiting that went on during holds from that stack.");

    report_table table = summary_lock_table(profile, SIZE_MAX, NAME_WIDTH);
    if (json_array_size(locks) > 0)
        report_heading(out, 2, "Locks");
    report_table_html(out, &table);
    write_details(out, locks);

    table = summary_idle_table(profile, SIZE_MAX, NAME_WIDTH);
    if (json_array_size(idle) > 0)
        report_heading(out, 2, "Conditions and barriers");
    report_table_html(out, &table);
    write_details(out, idle);
    report_page_end(out);
}
