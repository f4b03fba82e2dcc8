#include "sim/latencies.h"

#include "support/cli.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A step this large between latencies is the edge of a core, a cache or a socket. */
#define STEP 1.3
#define SLOWEST_SIBLING_NS 18
#define SLOWEST_NS 1e6

enum {
    MOST_SOCKETS = 4
};

typedef struct {
    const char *path;
    unsigned count;
    double (*ns)[SIM_MAX_CORES]; /* Below the diagonal; 0 if unknown. */
    sim_cpu_t cpus[SIM_MAX_CORES];
} matrix_t;

static _Noreturn void refuse(const matrix_t *matrix, const char *cause)
{
    cli_die(CLI_EXIT_USAGE, "--latencies %s: %s", cli_printable(matrix->path), cause);
}

static double *between(const matrix_t *matrix, size_t one, size_t other)
{
    return one > other ? &matrix->ns[one][other] : &matrix->ns[other][one];
}

/* A triangle or a square, with any or no value on the diagonal. */
static void parse_csv(matrix_t *matrix, char *text)
{
    for (char *line; text != NULL && text[strspn(text, " \n")] != '\0'; matrix->count++) {
        line = strsep(&text, "\n");
        for (unsigned column = 0; line != NULL; column++) {
            char *cell = strsep(&line, ","), *end = cell + strspn(cell, " \t\"");
            double ns = *end == '\0' ? 0 : strtod(end, &end);
            if (end[strspn(end, " \t\"")] != '\0' ||
                (column != matrix->count && !(ns >= 0 && ns <= SLOWEST_NS)))
                refuse(matrix,
                       cli_format("line %u, column %u: expected nanoseconds up to 1e6, or nothing",
                                  matrix->count + 1, column + 1));
            if (matrix->count == SIM_MAX_CORES || (column >= SIM_MAX_CORES && ns != 0))
                refuse(matrix, "it has more than 1,024 CPUs");
            if (column != matrix->count && ns != 0)
                *between(matrix, matrix->count, column) = ns;
        }
    }
    for (unsigned i = 0; i < matrix->count; i++)
        for (unsigned j = 0; j < i; j++)
            if (matrix->ns[i][j] == 0)
                refuse(matrix, cli_format("line %u, column %u has no latency", i + 1, j + 1));
}

/* Each CPU joins the group of the first one within `limit` of it. Returns the number of groups. */
static unsigned group(matrix_t *matrix, sim_distance_t level, double limit)
{
    unsigned groups = 0;
    for (unsigned i = 0; i < matrix->count; i++) {
        unsigned j = 0;
        while (j < i && matrix->ns[i][j] > limit)
            j++;
        matrix->cpus[i].in[level] = j < i ? matrix->cpus[j].in[level] : groups++;
    }
    return groups;
}

static int ascending(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* A CSV has no topology. It shows as steps in the sorted latencies from one CPU to all others. */
static void infer_topology(matrix_t *matrix)
{
    double sorted[SIM_MAX_CORES], edges[2] = {0};
    size_t others = matrix->count - 1, found = 0;
    for (size_t i = 0; i < others; i++)
        sorted[i] = matrix->ns[i + 1][0];
    qsort(sorted, others, sizeof *sorted, ascending);
    double core = 0;
    for (size_t i = 0; i + 1 < others; i++) {
        if (sorted[i + 1] < STEP * sorted[i])
            continue;
        double edge = sqrt(sorted[i] * sorted[i + 1]);
        if (sorted[i] < SLOWEST_SIBLING_NS && i < 7 && core == 0)
            core = edge;
        else
            edges[found < 2 ? found++ : 1] = edge;
    }
    (void)group(matrix, SIM_SAME_CORE, core);
    unsigned caches = group(matrix, SIM_SAME_CACHE, found > 0 ? edges[0] : INFINITY);
    (void)group(matrix, SIM_SAME_SOCKET,
                found == 2                             ? edges[1]
                : found == 1 && caches <= MOST_SOCKETS ? edges[0]
                                                       : INFINITY);
}

static void locate(matrix_t *matrix, size_t index, const json_t *topology, json_int_t number)
{
    for (size_t i = 0; i < json_array_size(topology); i++) {
        int cpu = 0, core = 0, cache = 0, socket = 0;
        if (json_unpack(json_array_get(topology, i), "{si si si si}", "cpu", &cpu, "core", &core,
                        "cache", &cache, "socket", &socket) == 0 &&
            cpu == number) {
            matrix->cpus[index] = (sim_cpu_t){{(unsigned)core, (unsigned)cache, (unsigned)socket}};
            return;
        }
    }
    refuse(matrix, "machine.topology lacks a CPU of limits.handoff_matrix");
}

static double parse_run(matrix_t *matrix, const char *text)
{
    json_error_t error;
    json_t *run = json_loads(text, 0, &error), *cpus = NULL, *rows = NULL, *topology = NULL;
    if (run == NULL)
        refuse(matrix, cli_format("line %d: %s", error.line, cli_printable(error.text)));
    if (json_unpack(run, "{s{so} s{s{so so}}}", "machine", "topology", &topology, "limits",
                    "handoff_matrix", "cpus", &cpus, "ns", &rows) != 0 ||
        json_array_size(cpus) > SIM_MAX_CORES)
        refuse(matrix, "it is not a saved plsync-bench run that measured hand-offs between CPUs");
    matrix->count = (unsigned)json_array_size(cpus);
    for (size_t i = 0; i < matrix->count; i++) {
        locate(matrix, i, topology, json_integer_value(json_array_get(cpus, i)));
        /* The benchmark's hand-off is two transfers: a write's miss, and then a read's. */
        for (size_t j = 0; j < i; j++)
            matrix->ns[i][j] =
                fmin(fmax(json_number_value(json_array_get(json_array_get(rows, i), j)) / 2, 0),
                     SLOWEST_NS);
    }
    double atomic_ns =
        json_number_value(json_object_get(json_object_get(run, "limits"), "atomic_ns"));
    json_decref(run);
    return fmin(fmax(atomic_ns, 0), SLOWEST_NS);
}

static sim_measured_t summarize(const matrix_t *matrix)
{
    sim_measured_t measured = {0};
    unsigned pairs[SIM_DISTANCES] = {0}, within[SIM_DISTANCES] = {0};
    for (unsigned i = 0; i < matrix->count; i++) {
        for (sim_distance_t d = sim_cpu_distance(&matrix->cpus[0], &matrix->cpus[i]);
             d < SIM_DISTANCES; d++)
            within[d]++;
        for (unsigned j = 0; j < i; j++) {
            sim_distance_t distance = sim_cpu_distance(&matrix->cpus[i], &matrix->cpus[j]);
            measured.ns[distance] += matrix->ns[i][j];
            pairs[distance] += matrix->ns[i][j] != 0;
        }
    }
    for (sim_distance_t d = SIM_SAME_CORE; d < SIM_DISTANCES; d++) {
        unsigned inner = d == SIM_SAME_CORE ? 1 : within[d - 1];
        measured.counts[d] = (within[d] + inner - 1) / inner;
        measured.ns[d] = pairs[d] == 0 ? 0 : fmax(measured.ns[d] / pairs[d], 1);
    }
    return measured;
}

sim_measured_t sim_read_latencies(const char *path)
{
    char *text = cli_read_text(path, 64 * CLI_MEBIBYTE);
    matrix_t matrix = {.path = path, .ns = cli_alloc(SIM_MAX_CORES, sizeof *matrix.ns)};
    bool is_run = text[strspn(text, " \t\n")] == '{';
    double atomic_ns = is_run ? parse_run(&matrix, text) : 0;
    if (!is_run)
        parse_csv(&matrix, text);
    if (matrix.count < 2)
        refuse(&matrix, "it has no latency between two CPUs");
    if (!is_run)
        infer_topology(&matrix);
    sim_measured_t measured = summarize(&matrix);
    measured.atomic_ns = atomic_ns;
    free(matrix.ns);
    free(text);
    return measured;
}
