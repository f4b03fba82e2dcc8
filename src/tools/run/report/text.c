#include "run/profile/frames.h"
#include "run/report/outputs.h"
#include "run/report/summary.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* What fits on one screen. */
enum {
    LOCK_ROWS = 8,
    IDLE_ROWS = 3,
    STACKS = 2,
    FRAMES = 4,
    CYCLES = 2,
    CYCLE_STEPS = 3,
    NAME_WIDTH = 44,
    LINE_WIDTH = 200
};

/* Frees `text`, which may be null. */
static void print_line(FILE *out, const char *start, char *text)
{
    if (!text)
        return;
    char *line = summary_shorten(text, LINE_WIDTH);
    fprintf(out, "%s%s\n", start, line);
    free(line);
    free(text);
}

static void print_stacks(FILE *out, const char *title, const json_t *stacks)
{
    double total = 0;
    for (size_t i = 0; i < json_array_size(stacks); i++)
        total += profile_number(json_array_get(stacks, i), "wait_ns");
    for (size_t i = 0; i < json_array_size(stacks) && i < STACKS; i++) {
        const json_t *entry = json_array_get(stacks, i);
        fprintf(out, "  %-14s %3.0f%%", i == 0 ? title : "",
                100 * profile_number(entry, "wait_ns") / fmax(total, 1));
        print_line(out, "  ", profile_stack_text(json_object_get(entry, "stack"), FRAMES));
    }
}

static void print_lock(FILE *out, const json_t *lock)
{
    print_line(out, "\n", cli_format("%s", profile_text(lock, "name")));
    print_stacks(out, "waited", json_object_get(lock, "waiters"));
    print_stacks(out, "held meanwhile", json_object_get(lock, "holders"));
    if (profile_number(lock, "unfinished") > 0)
        fprintf(out, "  Still waiting at the end: %.0f.\n", profile_number(lock, "unfinished"));
    print_line(out, "  ", summary_of_forecast(lock));
}

static void print_cycle(FILE *out, const json_t *steps)
{
    fprintf(out, "\nWarning: a lock-order cycle of %zu locks, which could deadlock.\n",
            json_array_size(steps));
    for (size_t i = 0; i < json_array_size(steps) && i < CYCLE_STEPS; i++) {
        const json_t *step = json_array_get(steps, i);
        print_line(
            out, "  ",
            cli_format("%s, then %s", profile_text(step, "held"), profile_text(step, "wanted")));
        print_line(out, "    first in  ",
                   profile_stack_text(json_object_get(step, "held_stack"), FRAMES));
        print_line(out, "    second in ",
                   profile_stack_text(json_object_get(step, "wanted_stack"), FRAMES));
    }
}

static void print_table(FILE *out, report_table table, const json_t *rows, size_t shown)
{
    if (json_array_size(rows) > 0)
        fputc('\n', out);
    report_table_text(out, &table);
    if (json_array_size(rows) > shown)
        fprintf(out, "and %zu more, which --html and --save include\n",
                json_array_size(rows) - shown);
}

void profile_write_text(FILE *out, const json_t *profile, size_t top)
{
    const json_t *locks = json_object_get(profile, "locks"),
                 *cycles = json_object_get(profile, "cycles");
    size_t rows = top > LOCK_ROWS ? top : LOCK_ROWS;
    print_line(out, "Profile of ", summary_of_run(profile));
    print_line(out, "", summary_of_waiting(profile));
    print_table(out, summary_lock_table(profile, rows, NAME_WIDTH), locks, rows);
    for (size_t i = 0; i < top && profile_number(json_array_get(locks, i), "wait_ns") > 0; i++)
        print_lock(out, json_array_get(locks, i));
    print_table(out, summary_idle_table(profile, IDLE_ROWS, NAME_WIDTH),
                json_object_get(profile, "idle"), IDLE_ROWS);
    for (size_t i = 0; i < json_array_size(cycles) && i < CYCLES; i++)
        print_cycle(out, json_object_get(json_array_get(cycles, i), "steps"));
    if (json_array_size(cycles) > CYCLES)
        fprintf(out, "and %zu more cycles, which --html and --save include\n",
                json_array_size(cycles) - CYCLES);
    print_line(out, "\n", summary_of_dropped(profile));
}

/* A semicolon would start another frame. */
static void print_folded_name(FILE *out, const char *name, char after)
{
    char *text = cli_printable(name);
    for (char *c = text; (c = strchr(c, ';'));)
        *c = ',';
    fprintf(out, "%s%c", text, after);
    free(text);
}

void profile_write_folded(FILE *out, const json_t *profile)
{
    const json_t *locks = json_object_get(profile, "locks");
    for (size_t i = 0; i < json_array_size(locks); i++) {
        const json_t *lock = json_array_get(locks, i), *waiters = json_object_get(lock, "waiters");
        for (size_t j = 0; j < json_array_size(waiters); j++) {
            const json_t *waiter = json_array_get(waiters, j),
                         *stack = json_object_get(waiter, "stack");
            profile_span_t span = profile_own_frames(stack);
            while (span.end > span.first)
                print_folded_name(out, profile_text(json_array_get(stack, --span.end), "function"),
                                  ';');
            print_folded_name(out, profile_text(lock, "name"), ' ');
            fprintf(out, "%.0f\n", profile_number(waiter, "wait_ns"));
        }
    }
}
