#include "run/report/summary.h"

#include "charts/number.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char *plural(double count)
{
    return count == 1 ? "" : "s";
}

char *summary_shorten(const char *text, size_t width)
{
    char *whole = cli_printable(text);
    size_t length = strlen(whole);
    if (length <= width)
        return whole;
    size_t head = width / 2, tail = length - (width - head - 1);
    while ((whole[head] & 0xc0) == 0x80)
        head--;
    while ((whole[tail] & 0xc0) == 0x80)
        tail++;
    char *cut = cli_format("%.*s…%s", (int)head, whole, whole + tail);
    free(whole);
    return cut;
}

char *summary_of_run(const json_t *profile)
{
    const char *program = json_string_value(json_array_get(json_object_get(profile, "command"), 0));
    double threads = profile_number(profile, "threads");
    return cli_format("%s on %s: %s, %.0f thread%s, %s", program ? program : "a program",
                      profile_text(profile, "lock"),
                      report_nanoseconds(profile_number(profile, "elapsed_ns")).text, threads,
                      plural(threads), profile_text(profile, "ending"));
}

char *summary_of_waiting(const json_t *profile)
{
    const json_t *locks = json_object_get(profile, "locks");
    double waited = 0;
    for (size_t i = 0; i < json_array_size(locks); i++)
        waited += profile_number(json_array_get(locks, i), "wait_ns");
    if (json_array_size(locks) == 0)
        return cli_format("The program took no pthread or C11 lock.");
    if (waited == 0)
        return cli_format("No thread waited for a lock.");
    return cli_format("Threads waited %s for locks in all: %s threads at a time, on average.",
                      report_nanoseconds(waited).text,
                      report_number(waited / fmax(profile_number(profile, "elapsed_ns"), 1)).text);
}

static void add_name(report_table *table, const json_t *entry, size_t width)
{
    char *name = summary_shorten(profile_text(entry, "name"), width);
    char *kind = summary_shorten(profile_text(entry, "kind"), width);
    double objects = profile_number(entry, "objects");
    report_table_cell(table, "%s", name);
    if (objects > 1)
        report_table_cell(table, "%s ×%.0f", kind, objects);
    else
        report_table_cell(table, "%s", kind);
    report_table_cell(table, "%s", report_nanoseconds(profile_number(entry, "wait_ns")).text);
    free(name);
    free(kind);
}

static void add_percentiles(report_table *table, const json_t *figures)
{
    bool is_known = json_is_object(figures);
    report_table_cell(table, "%s",
                      report_nanoseconds(is_known ? profile_number(figures, "p50_ns") : NAN).text);
    report_table_cell(table, "%s",
                      report_nanoseconds(is_known ? profile_number(figures, "p99_ns") : NAN).text);
}

static report_table table_with(const char *first, const char *const *figures)
{
    report_table table = {0};
    report_table_column(&table, REPORT_PROSE, "%s", first);
    report_table_column(&table, REPORT_LEFT, "kind");
    for (; *figures; figures++)
        report_table_column(&table, REPORT_RIGHT, "%s", *figures);
    return table;
}

report_table summary_lock_table(const json_t *profile, size_t most, size_t width)
{
    report_table table =
        table_with("lock", (const char *const[]){"waited", "acquired", "contended", "wait p50",
                                                 "p99", "hold p50", "p99", NULL});
    const json_t *locks = json_object_get(profile, "locks");
    for (size_t i = 0; i < json_array_size(locks) && i < most; i++) {
        const json_t *lock = json_array_get(locks, i), *hold = json_object_get(lock, "hold");
        double acquisitions = profile_number(lock, "acquisitions");
        add_name(&table, lock, width);
        report_table_cell(&table, "%.0f", acquisitions);
        report_table_cell(&table, "%.1f%%",
                          100 * profile_number(lock, "contended") / fmax(acquisitions, 1));
        add_percentiles(&table, json_object_get(lock, "wait"));
        add_percentiles(&table, json_is_object(hold) ? hold : json_object_get(lock, "read_hold"));
    }
    return table;
}

report_table summary_idle_table(const json_t *profile, size_t most, size_t width)
{
    report_table table = table_with("idle on (not contention)",
                                    (const char *const[]){"waited", "waits", "p50", "p99", NULL});
    const json_t *all = json_object_get(profile, "idle");
    for (size_t i = 0; i < json_array_size(all) && i < most; i++) {
        const json_t *entry = json_array_get(all, i);
        add_name(&table, entry, width);
        report_table_cell(&table, "%.0f", profile_number(entry, "waits"));
        add_percentiles(&table, json_object_get(entry, "wait"));
    }
    return table;
}

char *summary_of_forecast(const json_t *lock)
{
    const json_t *forecast = json_object_get(lock, "forecast");
    double threads = profile_number(forecast, "threads");
    if (!json_is_object(forecast))
        return NULL;
    if (threads == 0)
        return cli_format("Forecast (simulated): it does not saturate with up to %.0f threads.",
                          profile_number(forecast, "most_threads"));
    return cli_format("Forecast (simulated): saturates at %.0f thread%s; then plsync's %s does "
                      "best, with %s holds a second.",
                      threads, plural(threads), profile_text(forecast, "best_lock"),
                      report_number(profile_number(forecast, "ops_per_second")).text);
}

char *summary_of_dropped(const json_t *profile)
{
    static const char *const kinds[][2] = {
        {"threads", "threads not recorded"},   {"stacks", "stacks cut to one frame"},
        {"samples", "samples not kept"},       {"holds", "holds nested too deep to time"},
        {"orders", "lock orders not checked"},
    };
    cli_strings parts = {0};
    for (size_t i = 0; i < CLI_COUNT(kinds); i++) {
        double count = profile_number(json_object_get(profile, "dropped"), kinds[i][0]);
        if (count > 0)
            cli_strings_addf(&parts, "%.0f %s", count, kinds[i][1]);
    }
    char *list = cli_strings_join(&parts, ", ", ", ");
    char *text = parts.count > 0 ? cli_format("Dropped at the profiler's limits: %s.", list) : NULL;
    cli_strings_free(&parts);
    free(list);
    return text;
}
