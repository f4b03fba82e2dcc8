#include "outputs.h"

#include "charts.h"
#include "charts/chart.h"
#include "charts/number.h"
#include "charts/page.h"
#include "charts/table.h"
#include "fields.h"
#include "ranking.h"

#include <math.h>
#include <stdlib.h>

static void write_summary(FILE *out, const json_t *machine)
{
    static const char *const counts[][2] = {
        {"cpus", "CPU"}, {"cores", "core"}, {"numa_nodes", "NUMA node"}, {"sockets", "socket"}};
    cli_strings parts = {0};
    for (size_t i = 0; i < CLI_COUNT(counts); i++) {
        double count = field_number(machine, counts[i][0]);
        if (count > 0)
            cli_strings_addf(&parts, "%.0f %s%s", count, counts[i][1], plural((long)count));
    }
    const json_t *caches = json_object_get(machine, "caches");
    for (size_t i = 0; i < json_array_size(caches); i++) {
        double kib = field_number(json_array_get(caches, i), "bytes") / 1024;
        if (kib > 0)
            cli_strings_addf(&parts, "%s %g %s",
                             field_text(json_array_get(caches, i), "name", "cache"),
                             kib < 1024 ? kib : kib / 1024, kib < 1024 ? "KiB" : "MiB");
    }
    if (field_number(machine, "cpu_quota") > 0)
        cli_strings_addf(&parts, "a quota of %g CPUs", field_number(machine, "cpu_quota"));
    if (field_text(machine, "architecture", NULL))
        cli_strings_add(&parts, field_text(machine, "architecture", NULL));
    if (field_text(machine, "os", NULL))
        cli_strings_add(&parts, field_text(machine, "os", NULL));
    char *details = cli_strings_join(&parts, ", ", ", ");
    report_paragraph(out, REPORT_BODY, "%s%s%s.", field_text(machine, "cpu", "Unknown processor"),
                     parts.count ? ": " : "", details);
    free(details);
    cli_strings_free(&parts);
}

/* The levels of the topology, outermost first. */
enum {
    SOCKET,
    NUMA_NODE,
    CACHE,
    CORE,
    CPU,
    LEVELS
};

typedef struct {
    long index[LEVELS]; /* -1 where the document does not say. */
} cpu_place;

/* The outermost level at which two CPUs part. */
static int parting_level(const cpu_place *a, const cpu_place *b)
{
    int level = 0;
    while (level < CPU && a->index[level] == b->index[level])
        level++;
    return level;
}

static int compare_places(const void *first, const void *second)
{
    const cpu_place *a = first;
    const cpu_place *b = second;
    int level = parting_level(a, b);
    return (a->index[level] > b->index[level]) - (a->index[level] < b->index[level]);
}

static cpu_place *read_places(const json_t *topology)
{
    static const char *const keys[LEVELS] = {"socket", "numa_node", "cache", "core", "cpu"};
    cpu_place *places = cli_alloc(json_array_size(topology), sizeof *places);
    for (size_t i = 0; i < json_array_size(topology); i++)
        for (int level = 0; level < LEVELS; level++)
            places[i].index[level] =
                (long)fmax(field_number(json_array_get(topology, i), keys[level]), -1);
    qsort(places, json_array_size(topology), sizeof *places, compare_places);
    return places;
}

/* Adds a row for the CPUs that share a cache with places[0], and returns how many they are. */
static size_t add_cache_row(report_table *table, const cpu_place *places, size_t count)
{
    cli_strings cpus = {0};
    for (size_t i = 0; i < count && parting_level(&places[0], &places[i]) > CACHE; i++) {
        bool sibling =
            i > 0 && places[i].index[CORE] >= 0 && parting_level(&places[i - 1], &places[i]) > CORE;
        cli_strings_addf(&cpus, "%s%ld", sibling ? "+" : i ? ", " : "", places[i].index[CPU]);
    }
    for (int level = SOCKET; level <= CACHE; level++) {
        if (places[0].index[level] < 0)
            report_table_cell(table, "–");
        else
            report_table_cell(table, "%ld", places[0].index[level]);
    }
    char *text = cli_strings_join(&cpus, "", "");
    report_table_cell(table, "%s", text);
    free(text);
    size_t taken = cpus.count;
    cli_strings_free(&cpus);
    return taken;
}

static void write_topology(FILE *out, const json_t *topology)
{
    size_t count = json_array_size(topology);
    cpu_place *places = read_places(topology);
    report_table table = {0};
    report_table_column(&table, REPORT_RIGHT, "socket");
    report_table_column(&table, REPORT_RIGHT, "NUMA node");
    report_table_column(&table, REPORT_RIGHT, "last cache");
    report_table_column(&table, REPORT_PROSE, "CPUs (+ joins those of one core)");
    for (size_t i = 0; i < count;)
        i += add_cache_row(&table, places + i, count - i);
    report_table_html(out, &table);
    free(places);
}

static void write_handoffs(FILE *out, const json_t *matrix)
{
    const json_t *cpus = json_object_get(matrix, "cpus");
    size_t size = json_array_size(cpus);
    if (size < 2)
        return;
    cli_strings names = {0};
    double *values = cli_alloc(size * size, sizeof *values);
    for (size_t row = 0; row < size; row++) {
        const json_t *times = json_array_get(json_object_get(matrix, "ns"), row);
        cli_strings_addf(&names, "%.0f", field_value(json_array_get(cpus, row)));
        for (size_t column = 0; column < size; column++)
            values[row * size + column] = field_value(json_array_get(times, column));
    }
    report_heat_map(out,
                    &(report_heat_chart){"Hand-off time between CPUs", "from CPU", "to CPU",
                                         (const char *const *)names.items, size, values, true});
    free(values);
    cli_strings_free(&names);
}

static void write_limits(FILE *out, const bench_run *run)
{
    double atomic = field_number(run->limits, "atomic_ns");
    double handoff = field_number(run->limits, "handoff_ns");
    if (atomic > 0)
        report_paragraph(out, REPORT_BODY,
                         "One atomic instruction on a cache line that the CPU already owns takes "
                         "%s. A lock that needs one cannot be taken in less.",
                         report_nanoseconds(atomic).text);
    if (handoff > 0)
        report_paragraph(out, REPORT_BODY,
                         "One CPU's write reaches another in %s. A lock pays that whenever it "
                         "changes CPU, and beats it only by staying with one thread for a while.",
                         report_nanoseconds(handoff).text);
    write_handoffs(out, json_object_get(run->limits, "handoff_matrix"));
    if (run->load_count == 0 || !(atomic > 0))
        return;
    report_heading(out, 3, "Against those limits: %s", run->loads[0].title);
    for (ranking_regime regime = RANKING_ALONE; regime <= RANKING_FULL; regime++) {
        const run_scenario *scenario = ranking_scenario(run, &run->loads[0], regime);
        if (scenario)
            charts_cost(out, run, scenario);
    }
}

void html_write_machine(FILE *out, const bench_run *run)
{
    write_summary(out, run->machine);
    write_topology(out, json_object_get(run->machine, "topology"));
    write_limits(out, run);
}
