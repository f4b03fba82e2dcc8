#include "command/document.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>

#include <plsync/atomic.h>

#include "bench_build.h"
#include "machine/conditions.h"
#include "report/schema.h"

/* Other work on more than this part of the CPUs' time shows in the figures. */
#define TOLERABLE_NOISE 0.1

/* As a shell would take it. The caller frees it. */
static char *quoted(const char *word)
{
    static const char plain[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
                                "0123456789_-+=.,:/@%";
    if (*word != '\0' && word[strspn(word, plain)] == '\0')
        return cli_format("%s", word);
    char *text = cli_alloc(strlen(word) + 1, sizeof "'\\''");
    char *end = text;
    *end++ = '\'';
    for (; *word != '\0'; word++) {
        if (*word == '\'')
            end = stpcpy(end, "'\\'");
        *end++ = *word;
    }
    *end = '\'';
    return text;
}

static json_t *command_line(char **argv)
{
    cli_strings words = {0};
    cli_strings_add(&words, cli_program());
    for (argv++; *argv != NULL; argv++) {
        char *word = quoted(*argv);
        cli_strings_add(&words, word);
        free(word);
    }
    char *line = cli_strings_join(&words, " ", " ");
    json_t *string = cli_json_string(line);
    free(line);
    cli_strings_free(&words);
    return string;
}

static json_t *today(void)
{
    char text[sizeof "2026-12-21T06:30:00Z"] = "";
    time_t now = time(NULL);
    struct tm parts;
    strftime(text, sizeof text, "%Y-%m-%dT%H:%M:%SZ", gmtime_r(&now, &parts));
    return json_string(text);
}

json_t *document_settings(const struct plan *plan)
{
    const struct settings *settings = plan->settings;
    json_t *threads = json_array();
    for (size_t i = 0; i < plan->threads.count; i++)
        json_array_append_new(threads, json_integer((json_int_t)plan->threads.items[i]));
    json_t *cpus = json_array();
    for (unsigned i = 0; i < plan->placement.count; i++)
        json_array_append_new(cpus, json_integer(plan->placement.cpus[i]));
    bool listed = settings->placement == PLACEMENT_LIST;
    /* clang-format off */
    return json_pack("{sb so sf si si si ss so sI ss}",
                     "tour", plan->is_whole_tour,
        "threads", threads,
        "trial_seconds", (double)plan->window_ns / (double)CLI_SECOND,
        "repetitions", plan->repetitions,
                     "most_repetitions", plan->most_repetitions,
        "latency_trials", plan_latency_rounds(plan),
        "placement", listed ? "list" : placement_names[settings->placement],
        "cpu_order", cpus,
        "seed", (json_int_t)settings->seed,
        "compiler_flags", BENCH_LOOP_FLAGS_TEXT);
    /* clang-format on */
}

CLI_PRINTF(2, 3) static void warn(json_t *document, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = cli_vformat(format, arguments);
    va_end(arguments);
    json_array_append_new(json_object_get(document, "warnings"), cli_json_string(text));
    free(text);
}

static void note_conditions(json_t *document, const struct plan *plan,
                            const struct loadables *loadables)
{
    double quota = conditions_cpu_quota("");
    if (quota > 0)
        json_object_set_new(json_object_get(document, "machine"), "cpu_quota", json_real(quota));
    if (quota > 0 && quota < plan->topology.real_count)
        warn(document,
             "A container's quota allows %.3g of the %u CPUs. Threads that use more are stopped "
             "for a while, which distorts throughput and latency.",
             quota, plan->topology.real_count);
    if (!plan->topology.is_real)
        warn(document,
             "hwloc was told to describe another machine. The threads ran unpinned on this one's "
             "%u CPUs, so the figures say nothing about that topology.",
             plan->topology.real_count);
    if (loadables->count > 0 && !loadables_share_our_compiler())
        warn(document, "Lock files and variants were compiled by %s, and the rest by %s.",
             cli_compiler_version(), BENCH_COMPILER);
}

json_t *document_begin(const struct plan *plan, const struct loadables *loadables, char **argv)
{
    json_t *workloads = json_object();
    for (size_t i = 0; i < plan->scenario_count; i++) {
        const struct bench_workload *workload = plan->scenarios[i].load.workload;
        json_object_set_new(workloads, workload->name, json_string(workload->summary));
    }
    /* clang-format off */
    json_t *document = json_pack("{ss si ss so so so ss ss so s[] so}",
        "format", REPORT_FORMAT,
        "format_version", REPORT_FORMAT_VERSION,
        "plsync_version", cli_version(),
        "date", today(),
        "command", command_line(argv),
        "machine", topology_describe(&plan->topology),
        "compiler", BENCH_COMPILER,
        "backend", PLS_BACKEND_NAME,
        "settings", document_settings(plan),
        "warnings",
        "workloads", workloads);
    /* clang-format on */
    note_conditions(document, plan, loadables);
    return document;
}

/* What the cases really got, in place of what was planned. */
static void count_repetitions(json_t *settings, const json_t *results)
{
    size_t least = SIZE_MAX, most = 0;
    for (size_t i = 0; i < json_array_size(results); i++) {
        const json_t *result = json_array_get(results, i);
        size_t count = json_array_size(json_object_get(result, "samples"));
        if (json_object_get(result, "detail") == NULL && count < least)
            least = count;
        most = count > most ? count : most;
    }
    json_object_set_new(settings, "repetitions",
                        json_integer((json_int_t)(least < most ? least : most)));
    json_object_set_new(settings, "most_repetitions", json_integer((json_int_t)most));
}

void document_finish(json_t *document, const struct sweep *sweep, double elapsed_seconds)
{
    count_repetitions(json_object_get(document, "settings"), sweep->results);
    if (sweep->bind_error != 0)
        warn(document, "The system refused to pin threads (%s), so they ran unpinned.",
             strerror(sweep->bind_error));
    if (sweep->noise > TOLERABLE_NOISE)
        warn(document,
             "The machine was noisy: other work took %.0f%% of the CPUs' time during the run.",
             100 * sweep->noise);
    json_object_set_new(document, "elapsed_seconds", json_real(elapsed_seconds));
    json_object_set_new(document, "interrupted", json_boolean(sweep->stopped));
    json_object_set_new(document, "limits", sweep->limits);
    json_object_set_new(document, "results", sweep->results);
}
